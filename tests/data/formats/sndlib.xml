<network xmlns="http://sndlib.zib.de/network" version="1.0">
  <networkStructure>
    <nodes coordinatesType="geographical">
      <node id="Elm"><coordinates><x>0</x><y>0</y></coordinates></node>
      <node id="Fir"><coordinates><x>90</x><y>0</y></coordinates></node>
    </nodes>
    <links>
      <link id="coast"><source>Elm</source><target>Fir</target><routingCost>12</routingCost>
        <additionalModules><addModule><capacity>40</capacity><cost>3</cost></addModule></additionalModules></link>
    </links>
  </networkStructure>
  <demands>
    <demand id="d"><source>Elm</source><target>Fir</target><routingUnit>4</routingUnit><demandValue>2.5</demandValue></demand>
  </demands>
</network>
