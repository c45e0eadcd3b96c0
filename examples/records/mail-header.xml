<?xml version="1.0" encoding="UTF-8"?>
<keyview>
  <ifex name="From"><tr><th>From</th><td><addr/></td></tr></ifex>
  <ifex name="SendTo"><tr><th>To</th><td><addr type="CN"/></td></tr></ifex>
  <ifex name="CopyTo"><tr><th>Copy</th><td><addr type="CN"/></td></tr></ifex>
  <ifex name="PostedDate"><tr><th>Sent</th><td><date/> <zone_utc/></td></tr></ifex>
  <switch name="Importance">
    <case text="1"><tr><th>Importance</th><td>High</td></tr></case>
    <case text="3"><tr><th>Importance</th><td>Low</td></tr></case>
  </switch>
  <ifex name="StartDateTime">
    <tr><th>When</th><td><date/>, for <time item="EndDateTime"/></td></tr>
  </ifex>
  <_TO_REL rel_pattern="Child">
    <tr><th>Attached</th><td><_OBJ><text name="name"/></_OBJ></td></tr>
  </_TO_REL>
</keyview>
