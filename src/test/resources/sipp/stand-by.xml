<!-- Steps: keep the flow open for a call, which another scenario answers. -->
<nop><action><log message="standing by"/></action></nop>
<pause milliseconds="120000"/>
