// WordPerfect's character sets, each in the order of its codes. ⟪ ⟫ hold what takes several characters in Unicode.

// biome-ignore format: a table
const SETS: Record<number, string> = {
  // Multinational
  1:
    '\u0300·\u0303\u0302\u0335\u0338\u0301\u0308\u0304\u0313\u0315ʼ\u0326\u0315°\u0307\u030b\u0327\u0328\u030c' +
    '\u0337\u0305\u0306ßĸjÁáÂâÄäÀàÅåÆæÇçÉéÊêËëÈèÍíÎîÏïÌìÑñÓóÔôÖöÒòÚúÛûÜüÙùŸÿÃãĐđØøÕõÝýÐðÞþĂăĀāĄąĆćČčĈĉĊċĎďĚěĖėĒēĘ' +
    'ęǴǵĞğǦǧĢģĜĝĠġĤĥĦħİiĪīĮįĨĩĲĳĴĵĶķĹĺĽľĻļĿŀŁłŃń⟪ʼN⟫ŉŇňŅņŐőŌōŒœŔŕŘřŖŗŚśŠšŞşŜŝŤťŢţŦŧŬŭŰűŪūŲųŮůŨũŴŵŶŷŹźŽžŻżŊŋ⟪' +
    '\u0304D⟫⟪\u0304d⟫⟪\u0304L⟫⟪\u0304l⟫⟪\u0304N⟫⟪\u0304n⟫⟪\u0300R⟫⟪\u0300r⟫⟪\u0304S⟫⟪\u0304s⟫⟪\u0304T⟫⟪\u0304t⟫⟪' +
    '\u0306Y⟫⟪\u0306y⟫ỲỳĎďƠơƯưĔĕĬĭIıŎŏ',
  // Phonetic
  2:
    'ʹʺʻ�ʽʼ�ʾʿ\u0310ːˑ\u0306\u032e\u0329ˈˌˉˊˋˍˎˏˆˇ˜\u0325˚\u032d\u032c\u0323\u0308\u0324\u031c\u031d\u031e\u031f' +
    '\u0320\u0321\u0322\u032a\u032b˒˓\u0361\u0356_‗\u033e˛\u0327ȳ\u030dʰʶɐɑɒɓʙɔɕʗɖɗɘəɚɛɜɝʚɞɟɸɡɠɢʛɣɤɥɦɧʜɨɪɩʝʞɫɬɭʟɮ' +
    'ʎɯɰɱɲɳɴɶɷʠɹɺɻɼɽɾɿʀʁʂʃʄʅʆʇʈɵʉʊʌʋʍχʏʐʑʒʓʔʕʖʡʢʘʣʤʥʦʧʨ',
  // Box drawing
  3:
    '░▒▓█▌▀▐▄─│┌┐┘└├┬┤┴┼═║╔╗╝╚╠╦╣╩╬╒╕╛╘╓╖╜╙╞╥╡╨╟╤╢╧╫╪╴╵╶╷╸╹╺╻╼╾╽╿┟┢┞┡┮┲┭┱┧┦┪┩┶┺┵┹╁╆┾╀╄╊┽╅╈╃╉╇',
  // Typographic
  4:
    '●○■•*¶§¡¿«»£¥₧ƒªº½¼¢²ⁿ®©¤¾³‛’‘‟”“–—‹›○□†‡™℠℞●◦■▪□▫‒ﬀﬃﬄﬁﬂ…$₣₢₠₤‚„⅓⅔⅛⅜⅝⅞ⓂⓅ€℅℆‰№—¹␉␌␍␊␤␋♼₩₦₨�����������𝄞𝄢',
  // Icons
  5:
    '♡♢♧♤♂♀☼☺☻♪♬▬⌂‼√↨⌐⌙◘◙↵℄☜⎵☐☒☹♯♭♮☎⌚⌛✁✂✃✄☎✆✇✈✉☛☞✌✍✎✏✐✑✒✓✔✕✖✗✘✙✚✛✜✝✞✟✠✡✢✣✤✥✦✧★☆✪✫✬✭✮✯✰✱✲✳✴✵✶✷✸✹✺✻✼✽✾✿❀❁❂❃❄❅❆❇❈❉❊❋' +
    '●❍■❏❐❑❒▲▼◆❖◗❘❙❚❛❜❝❞‶″����〈〉[]�������←�����⇨⇦➔�����◖��❡❢❣❤❥❦❧♣♦♥♠➀➁➂➃➄➅➆➇➈➉❶❷❸❹❺❻❼❽❾❿➀➁➂➃➄➅➆➇➈➉➊➋➌➍➎➏➐➑➒➓➔→↔↕' +
    '➘➙➚➛➜➝➞➟➠➡➢➣➤➥➦➧➨➩➪➫➬➭➮➯�➱➲➳➴➵➶➷➸➹➺➻➼➽➾',
  // Mathematics
  6:
    '−±≤≥∝/∕∖÷∣⟨⟩∼≈≡∈∩∥∑∞¬→←↑↓↔↕▸◂▴▾⋅·∘∙Å°µ‾×∫∏∓∇∂′″→ℯℓℏℑℜ℘⇄⇆⇒⇐⇑⇓⇔⇕↗↘↖↙∪⊂⊃⊆⊇∍∅⌈⌉⌊⌋≪≫∠⊗⊕⊖⨸⊙∧∨⊻⊤⊥⌒⊢⊣□■◊◆⟦⟧≠≢∵∴∷∮ℒℭℨ' +
    '℘\u20dd⧋◇⋆‴∐≃≅≺≼≻≽∃∀⋘⋙⊎⊊⊋⊓⊔⊏⊑⋤⊐⊒⋥△▽◃▹⋈⌣⌢◯↝↩↪↣↼↽⇀⇁⇌⇋↿↾⇃⇂⇉⇇⋓⋒⋐⋑⊚⊛⊝℧∡∢◃▹▵▿∔≐≒≓≎≍⊨≘≬ʅ★≮≰≯≱≁≄≇≉⊀⋠⊁⋡⊄⊅⊈⊉��⋢⋣∦∤≭∄∉≇' +
    'ℰℱℂ�ℕℝ≟⊾∋⋯…⋮⋱�\u20e1+-=*′″‴ℋ℘≲≳',
  // Large mathematical signs
  7:
    '⌠⌡⎥⎽√�∑∏∐∫∮��������������⎧⎨⎩⎪����⎫⎬⎭⎪������������������������∪∫�����������������������������������������⎛⎝⎜�' +
    '���⎞⎨⎟����⎡⎣⎢�₪��⎤⎦⎥����������������⋃⋂⊎⨄⊔⨆∧⋀∨⋁⊗⨂⊕⨁⊙⨀��������������������⊝�∸�⟦������⟧��������↼↽�⥬⥭⥪⥫�⇉⇇������' +
    '↾↿⇃⇂�⊓⨅⎡',
  // Greek
  8:
    'ΑαΒβΒϐΓγΔδΕεΖζΗηΘθΙιΚκΛλΜμΝνΞξΟοΠπΡρΣσΣςΤτΥυΦφΧχΨψΩωΆάΈέΉήΊίΪϊΌόΎύΫϋΏώεϑϰϖϱςϒϕω;·ʹ͵΄¨΅῭`῀᾽῾ͺ῎῞῍῝῏῟΄`῀᾽῾῎῞῍῝῏' +
    '῟ὰᾶᾳᾴᾲᾷἀἄἂἆᾀᾄᾂᾆἁἅἃἇᾁᾅᾃᾇὲἐἔἒἑἕἓὴῆῃῄῂῇἠἤἢἦᾐᾔᾒᾖἡἥἣἧᾑᾕᾓᾗὶῖΐῒἰἴἲἶἱἵἳἷὸὀὄὂὁὅὃῥῤὺῦΰῢὐὔὒὖὑὕὓὗὼῶῳῴῲῷὠὤὢὦᾠᾤᾢᾦὡὥὣὧᾡᾥᾣᾧϚ' +
    'ϜϞϠ',
  // Hebrew
  9:
    '\u05d0\u05d1\u05d2\u05d3\u05d4\u05d5\u05d6\u05d7\u05d8\u05d9\u05da\u05db\u05dc\u05dd\u05de\u05df\u05e0\u05e1' +
    '\u05e2\u05e3\u05e4\u05e5\u05e6\u05e7\u05e8\u05e9\u05ea\u05be\u05c0\u05c3\u05f3\u05f4\u05b0\u05b1\u05b2\u05b3' +
    '\u05b4\u05b5\u05b6\u05b7\u05b8\u05b9\u05b9\u05bb\u05bc\u05bd\u05bf\u05b7\ufb1e\u05f0\u05f1\u05f2\ufb1f\u0591' +
    '\u0596�\u05a4\u059a\u059b\u05a3\u05a5\u05a6\u05a7\u05a2\u0592\u0593\u0594\u0595\u0597\u0598\u0599\u05a8' +
    '\u05f3\u05f3\u05f4�\u05a9\u05a0\u059f\u05ab\u05ac\u05af\u05c4\u05aa\ufb30\ufb31\u05d1\ufb32\ufb33\ufb34' +
    '\ufb35\ufb4b\ufb36\u05d7\ufb38\ufb39\ufb1d\ufb3b\ufb3a\u05da\u05da\u05da\u05da\u05da\u05da\ufb3c\ufb3e\ufb40' +
    '\u05d5\ufb41\ufb44\u05e4\ufb46\ufb47\ufb2b\ufb2d\ufb2a\ufb2c\ufb4a\u05dc\ufb3c\ufb49₪',
  // Cyrillic
  10:
    'АаБбВвГгДдЕеЁёЖжЗзИиЙйКкЛлМмНнОоПпРрСсТтУуФфХхЦцЧчШшЩщЪъЫыЬьЭэЮюЯяӘәЃѓҐґҒғЂђЄєЄєҖҗЅѕ��ИиІіЇї��ЈјЌќҚқӃӄҜҝЉљҢң' +
    'ЊњѺѻѠѡЋћЎўӮӯҮүҰұƔɣҲҳХхҺһѾѿЏџҶҷҸҹШшѢѣѦѧѪѫѮѯѰѱѲѳѴѵАаЕеЄєИиІіЇїОоУуЫыЭэЮюЯяАаЀѐЁёЍѝОоУуЫыЭэЮюЯя\u0301\u0300' +
    '\u0308\u0306\u0326\u0328\u0304�„“აბგდევზჱთიკლმნჲოპჟრსტუჳფქღყშჩცძწჭხჴჯჰჵჶუ',
  // Japanese
  11:
    '｡｢｣､･ｦｧｨｩｪｫｬｭｮｯｰｱｲｳｴｵｶｷｸｹｺｻｼｽｾｿﾀﾁﾂﾃﾄﾅﾆﾇﾈﾉﾊﾋﾌﾍﾎﾏﾐﾑﾒﾓﾔﾕﾖﾗﾘﾙﾚﾛﾜﾝﾞﾟ',
  // Arabic
  13:
    '����������\u064e\ufe77\u064f\ufe79\u0650\ufe7b\u064b\u064c\u064c\u064d\u0652\ufe7f\u0651\ufe7d\ufc60\ufcf2' +
    '\ufc61\ufcf3\ufc62\ufcf4\u064b\ufc5e\ufc5e\ufc5f\u0653\u0670\u0654�،\u061b\u061f\u066d٪»«)(\u0661\u0662' +
    '\u0663\u0664\u0665\u0666\u0667\u0668\u0669\u0660\u0662\u0627\ufe8e\u0628\ufe91\ufe92\ufe90\u062a\ufe97\ufe98' +
    '\ufe96\u062b\ufe9b\ufe9c\ufe9a\u062c\ufe9f\ufea0\ufe9e\u062d\ufea3\ufea4\ufea2\u062e\ufea7\ufea8\ufea6\u062f' +
    '\ufeaa\u0630\ufeac\u0631\ufeae\u0632\ufeaf\u0633\ufeb3\ufeb4\ufeb2\u0634\ufeb7\ufeb8\ufeb6\u0635\ufebb\ufebc' +
    '\ufeba\u0636\ufebf\ufec0\ufebe\u0637\ufec3\ufec4\ufec2\u0638\ufec7\ufec8\ufec6\u0639\ufecb\ufecc\ufeca\u063a' +
    '\ufecf\ufed0\ufece\u0641\ufed3\ufed4\ufed2\u0642\ufed7\ufed8\ufed6\u0643\ufedb\ufedc\ufeda\u0644\ufedf\ufee0' +
    '\ufede\u0645\ufee3\ufee4\ufee2\u0646\ufee7\ufee8\ufee6\u0647\ufeeb\ufeec\ufeea\u0629\ufe94\u0648\ufeee\u064a' +
    '\ufef3\ufef4\ufef2\u0649\ufef3\ufef4\ufef0\u0621\u0623\ufe84\u0625\ufe88\u0624\ufe86\u0626\ufe8b\ufe8c\ufe8a' +
    '\ufd3d\ufd3c\u0622\ufe82\u0671\ufb51\ufefb\ufefc\ufef7\ufef8\ufef9\ufefa�\ufefc\ufef5\ufef6��\ufdf2\u0640' +
    '\u0640',
  // Arabic script
  14:
    '�������\u0615��������\u0615��������\u06d4��°�\u065a�\u065a\u0659��\u0654\u064c\ufc5e\u065a\u065a۴۴۵۶۶۷۸' +
    '\u067b\ufb54\ufb55\ufb53\u0680\ufb5c\ufb5d\ufb5b\u067e\ufb58\ufb59\ufb57\u0679\ufb68\ufb69\ufb67\u067c\u067c' +
    '\u067c\u067c\u067f\ufb64\ufb65\ufb63\u067d\u067d\u067d\u067d\u067a\ufb60\ufb61\ufb5f\u0684\ufb74\ufb75\ufb73' +
    '\u0683\ufb78\ufb79\ufb77\u0686\ufb7c\ufb7d\ufb7b\u0687\ufb80\ufb81\ufb7f\u0685\u0685\u0685\u0685\u0681\u0681' +
    '\u0681\u0681\u0688\ufb89\u0689\u0689\u068c\ufb85\u068e\ufb87\u068a\u068a\u068d\ufb83\u0693\u0693\u0691\ufb8d' +
    '\u0699\u0699\u0695\u0695\u0692\u0692\u0698\ufb8b\u0696\u0696\u075b\u075b\u069a\u069a\u069a\u069a\u06a0\u06a0' +
    '\u06a0\u06a0\u06a4\ufb6c\ufb6d\ufb6b\u06a6\ufb70\ufb71\ufb6f\u06a9\ufb90\ufb91\ufb8f\u0643\ufedb\ufedc\ufeda' +
    '\u06aa\u06aa\u06aa\u06aa\u06af\ufb94\ufb95\ufb93\u06af\ufb94\ufb95\ufb93\u06ab\u06ab\u06ab\u06ab\u06b1\ufb9c' +
    '\ufb9d\ufb9b\u06b3\ufb98\ufb99\ufb97\u06b5\u06b5\u06b5\u06b5��\u06ba��\ufb9f\u06bc\u06bc\u06bc\u06bc\u06bb' +
    '\ufba2\ufba3\ufba1\u06c6\ufbda��\u06ca\u06ca\u06c1\ufba8\ufba9\ufba7\u06ce\u06ce\u06ce\u06ce\u06d2\ufbaf' +
    '\u06d1\u06d1\u06d1\u06d1\u06c0\ufba5',
};

/** Those that were arranged otherwise before version 6. */
// biome-ignore format: a table
const SETS_OF_VERSION_5: Record<number, string> = {
  // Phonetic
  2:
    '\u0323\u0324˚\u0325ʼ\u032d‗_ĸ\u032e\u033e‘�ʽ˛\u0327\u0321\u0322\u030d’\u0329�\u0621ʾ\u0306\u0310′‴',
  // Icons
  5:
    '♥♦♣♠♂♀☼☺☻♪♬▬⌂‼√↨⌐⌙◘◙↵☞☜✓☐☒☹♯♭♮☎⌚⌛℄⎵',
  // Greek
  8:
    'ΑαΒβΒϐΓγΔδΕεΖζΗηΘθΙιΚκΛλΜμΝνΞξΟοΠπΡρΣσϹϛΤτΥυΦϕΧχΨψΩωάέήίϊόύϋώεϑϰϖῥϒφω;·΄¨΅῭`῀᾽᾿ι῎῞῍῝῏῟΄`῀᾽᾿῎῞῍῝῏῟ὰᾶᾳᾴᾷἀἄἂἆᾀᾄ' +
    'ᾆἁἅἃἇᾁᾅᾇὲἐἔἓἑἕἓὴῆῃῄῂῇἠἤἢἦᾐᾔᾖἡἥἣἧᾑᾕᾗὶῖΐῒἰἴἲἶἱἵἳἷὸὀὄὂὁὅὃὺῦΰΰὐὔὒὖὑὕὓὗὼῶῳῴῲῷὠὤὢὦᾠᾤᾦὡὥὣὧᾡᾥᾧʹ͵ϛϝϙϡΆΈΉΊΌΎΏΪΫῥ',
  // Hebrew
  9:
    '\u05d0\u05d1\u05d2\u05d3\u05d4\u05d5\u05d6\u05d7\u05d8\u05d9\u05da\u05db\u05dc\u05dd\u05de\u05df\u05e0\u05e1' +
    '\u05e2\u05e3\u05e4\u05e5\u05e6\u05e7\u05e8\u05e9\u05ea\u05be\u05c0\u05c3\u05f3\u05f4\u05b0\u05b1\u05b2\u05b3' +
    '\u05b4\u05b5\u05b6\u05b7\u05b8\u05b9\u05ba\u05bb\u05bc\u05bd\u05bf\u05b7\ufbe1\u05f0\u05f1\u05f2\u0591\u0596' +
    '\u05ad\u05a4\u059a\u059b\u05a3\u05a5\u05a6\u05a7প\u0592\u0593\u0594\u0595\u0597\u0598\u0599\u05a8\u059c' +
    '\u059d\u059e\u05a1\u05a9\u05a0\u059f\u05ab\u05ac\u05af\u05c4Մ\u05d0\ufb31\ufb32\ufb33\ufb34\ufb35\ufb4b' +
    '\ufb36\u05d7\ufb38\ufb39\ufb3b\ufb3a\u05da\u05da\u05da\u05da\u05da\u05da\ufb3c\ufb3e\ufb40\u05df\ufb41\ufb44' +
    '\ufb46\ufb47\ufb2b\ufb2d\ufb2a\ufb2c\ufb4a\ufb4c\ufb4e\ufb1f\ufb1d',
  // Cyrillic
  10:
    'АаБбВвГгДдЕеЁёЖжЗзИиЙйКкЛлМмНнОоПпРрСсТтУуФфХхЦцЧчШшЩщЪъЫыЬьЭэЮюЯяҐґЂђЃѓЄєЅѕІіЇїЈјЉљЊњЋћЌќЎўЏџѢѣѲѳѴѵѪѫꙀꙁЩщӀӏ' +
    'Ѧѧ⟪А\u0301⟫⟪а\u0301⟫⟪Е\u0301⟫⟪е\u0301⟫⟪И\u0301⟫⟪ј\u0301⟫⟪О\u0301⟫⟪о\u0301⟫⟪У\u0301⟫⟪у\u0301⟫⟪Ы\u0301⟫⟪ы' +
    '\u0301⟫⟪Э\u0301⟫⟪э\u0301⟫⟪Ю\u0301⟫⟪ю\u0301⟫⟪Я\u0301⟫⟪я\u0301⟫⟪А\u0300⟫⟪а\u0300⟫Ѐѐ⟪Ё\u0300⟫⟪ё\u0300⟫Ѝѝ⟪О' +
    '\u0300⟫⟪о\u0300⟫⟪У\u0300⟫⟪у\u0300⟫⟪Ы\u0300⟫⟪ы\u0300⟫⟪Э\u0300⟫⟪э\u0300⟫⟪Ю\u0300⟫⟪ю\u0300⟫⟪Я\u0300⟫⟪я\u0300⟫' +
    '\u0301\u0300',
  // Japanese
  11:
    'ぁぃぅぇぉこゃゅょゔゕゖあいうえおかきぇけこがぎぐげごさしすせそざじずぜぞたけつてとだぢづでどなにぬねのはひふへほばびぶべぼぱぴぷぺぽまみむめもやゆよらりるれろゎをん〔〕［］「」「」\u302a。、ゝゞ〃ー゛゜ァィゥ' +
    'ェォッャュしヴヵヶアイウエオカキクケコガギグゲゴサツスセソザジズゼゾタチツテトダヂヅデドナニヌネノハヒフヘϐホビブベボパピプペポマミムメモヤユヨラリカレロワヲンヽヾ',
  // Arabic
  13:
    '����������\u064e\ufe77\u064f\ufe79\u0650\ufe7b\u064b\u064c\u064c\u064d\u0652\ufe7f\u0651\ufe7d\ufc60⟪\u0640' +
    '\ufc60⟫\ufc61⟪\u0640\ufc61⟫\ufc62⟪\u0640\ufc62⟫⟪\u064b\u0651⟫\ufc5e\ufc5e\ufc5f\u0653⟪\u0640\u0670⟫\u0654،' +
    '\u061b\u061f\u066d\u0661\u0662\u0663\u0664\u0665\u0666\u0667\u0668\u0669\u0660۲\u0627\ufe8e\u0628\ufe91' +
    '\ufe92\ufe90\u062a\ufe97\ufe98\ufe96\u062b\ufe9b\ufe9c\ufe9a\u062c\ufe9f\ufea0\ufe9e\u062d\ufea3\ufea4\ufea2' +
    '\u062e\ufea7\ufea8\ufea6\u062f\ufeaa\u0630\ufeac\u0631\ufeae\u0632\ufeb0\u0633\ufeb3\ufeb4\ufeb2\u0634\ufeb7' +
    '\ufeb8\ufeb6\u0635\ufebb\ufebc\ufeba\u0636\ufebf\ufec0\ufebe\u0637\ufec3\ufec4\ufec2\u0638\ufec7\ufec8\ufec6' +
    '\u0639\ufecb\ufecc\ufeca\u063a\ufecf\ufed0\ufece\u0641\ufed3\ufed4\ufed2\u0642\ufed6\ufed8\ufed6\u0643\ufedb' +
    '\ufedc\ufeda\u0644\ufedf\ufee0\ufede\u0645\ufee3\ufee4\ufee2\u0646\ufee7\ufee8\ufee6\u0647\ufeeb\ufeec\ufeea' +
    '\u0629\ufe94\u0648\ufeee\u064a\ufef3\ufef4\ufef2\u0649\ufef0\u0621\u0623\ufe84\u0625\ufe88\u0624\ufe86\u0626' +
    '\ufe8b\ufe8c\ufe8a\ufd3d\ufd3c\u0622\ufe82ˆ\ufefb\ufefc\ufef7\ufef8\ufef9\ufefa⟪\ufefb\u064b⟫⟪\ufefc\u064b⟫' +
    '\ufef5\ufef6⟪\ufefbˆ⟫⟪\ufefcˆ⟫\ufdf2\u0640\u0640\u0671\ufb51٪»«﴿﴾',
};

/** What the codes 1 to 32 stand for since version 6. */
export const COMMON_ACCENTS = 'åÅæÆäÄáàâãÃçÇëéÉèêíñÑøØõÕöÖüÜúùß';

const split = new Map<string, string[]>();

/** U+FFFD for one that has no known counterpart. */
export function characterOf(set: number, code: number, version: 5 | 6): string {
  if (set === 0) return String.fromCharCode(code);
  const written = (version === 5 && SETS_OF_VERSION_5[set]) || SETS[set] || '';
  if (!split.has(written))
    split.set(
      written,
      [...written.matchAll(/⟪(.*?)⟫|./gsu)].map(([one, several]) => several ?? one),
    );
  return split.get(written)?.[code] ?? '\ufffd';
}
