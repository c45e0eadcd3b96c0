<?xml version="1.0" encoding="UTF-8"?>
<!-- A record for a search index, with the files around the document and the orders that it names. -->
<DOCUMENTS>
  <DOCUMENT document_name="any">
    <document>
      <_ATTRS attr_pattern="name,format,language,title,subject,author,place,depot"/>
      <for name="entities/email"><email><text/></email></for>
      <_INCLUDE xpath="/DOCUMENTS/RELATED/*" _KIND_="Parent" _ELEMENT_="inside"/>
      <_INCLUDE xpath="/DOCUMENTS/RELATED/*" _KIND_="Child" _ELEMENT_="holds"/>
      <_INCLUDE xpath="/DOCUMENTS/RELATED/*" _KIND_="Supplies" _ELEMENT_="supplier">
        <_INCLUDE xpath="/DOCUMENTS/RELATED/*" _KIND_="Owns" _ELEMENT_="owner"/>
      </_INCLUDE>
      <content><body/></content>
    </document>
  </DOCUMENT>
  <RELATED>
    <_TO_REL rel_pattern="_KIND_">
      <_OBJ node_name="_ELEMENT_">
        <_ATTRS attr_pattern="name,subject,country"/>
        <_INCLUDE_CHILDREN/>
      </_OBJ>
    </_TO_REL>
  </RELATED>
</DOCUMENTS>
