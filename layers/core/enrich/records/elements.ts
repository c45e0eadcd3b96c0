// The elements that templates know. Any other is written as it stands.

export interface ElementRule {
  required?: string[];
  optional?: string[];
  /** It takes no content. With content it is a plain element of the same name, such as HTML's `<body>`. */
  isEmpty?: true;
  /** Without `name`, it takes the item of the element around it. */
  needsItem?: true;
  /** Attributes of any other name are allowed. */
  isOpen?: true;
}

export const RELATIONS = ['eq', 'ne', 'lt', 'le', 'gt', 'ge'] as const;

const comparison: ElementRule = { required: ['name'], optional: ['item', 'text'] };
const data = (...more: string[]): ElementRule => ({ isEmpty: true, needsItem: true, optional: ['name', ...more] });
const picture: ElementRule = { isEmpty: true, optional: ['file', 'link', 'name'] };
const relationship: ElementRule = {
  isOpen: true,
  optional: ['rel_pattern', 'relationship_pattern', 'type_pattern', 'node_name'],
};
const object: ElementRule = { isOpen: true, optional: ['is_kind_of', 'node_name'] };

export const COMPARISONS = [...RELATIONS.flatMap((name) => [`if${name}`, `iftd${name}`]), 'iftzeq', 'iftzne'];
export const CONDITIONS = [...COMPARISONS, 'ifex', 'ifnx', 'ifini'];

export const ELEMENTS = new Map<string, ElementRule>([
  ...COMPARISONS.map((name) => [name, comparison] as const),
  ...Object.entries<ElementRule>({
    ifex: comparison,
    ifnx: comparison,
    ifini: { required: ['name', 'text'] },
    else: {},
    switch: { required: ['name'] },
    case: { required: ['text'] },
    default: {},
    for: { required: ['name'], optional: ['max'] },
    index: { isEmpty: true },
    call: { isEmpty: true, required: ['file'] },
    log: { isEmpty: true, required: ['text'], optional: ['type'] },
    quit: { isEmpty: true, optional: ['text', 'type'] },
    stop: { isEmpty: true, required: ['text'] },
    text: data(),
    rich: data(),
    form: data(),
    body: { isEmpty: true },
    addr: data('type'),
    name: { isEmpty: true },
    format: { isEmpty: true, optional: ['format'] },
    date: data('format'),
    date_kv: data('format'),
    time: { ...data(), required: ['item'] },
    zone: data(),
    zone_utc: { isEmpty: true, optional: ['name'] },
    logo: picture,
    image: picture,
    image_uri: picture,
    _INCLUDE: { isOpen: true, required: ['xpath'] },
    _INCLUDE_CHILDREN: { isOpen: true },
    _TO_REL: relationship,
    _FROM_REL: relationship,
    _OBJ: object,
    _TO_OBJ: object,
    _FROM_OBJ: object,
    _ATTRS: { optional: ['attr_pattern', 'attr_regex', 'node_name', 'name_attr'] },
  }),
]);

/** "_TO_RELATIONSHIP" is "_TO_REL", and so on. */
export function shortName(name: string): string {
  if (!name.startsWith('_')) return name;
  return name
    .replace(/_RELATIONSHIP$/, '_REL')
    .replace(/_OBJECT$/, '_OBJ')
    .replace(/^_ATTRIBUTES$/, '_ATTRS');
}

/** They hold ENOVIA's own query language. */
export const QUERY_ATTRIBUTES = ['where', 'obj_where', 'rel_where'];
