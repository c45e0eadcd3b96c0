<?xml version="1.0" encoding="UTF-8"?>
<!-- A mail or an invitation as a page. Any other document gets its name and its text. -->
<keyview>
  <format format="TT=1,TZ=2"/>
  <logo/>
  <h1><ifex name="Subject"><text/></ifex><else><text name="name"/></else></h1>
  <ifex name="Form">
    <table class="mail-headers">
      <call file="mail-header.xml"/>
    </table>
  </ifex>
  <body/>
</keyview>
