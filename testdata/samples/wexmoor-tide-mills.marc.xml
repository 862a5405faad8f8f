<?xml version="1.0" encoding="UTF-8"?>
<!-- A fictional record. -->
<collection xmlns="http://www.loc.gov/MARC21/slim">
  <record>
    <leader>00000nam a2200000 i 4500</leader>
    <controlfield tag="001">b100417</controlfield>
    <controlfield tag="003">Xx-Wex</controlfield>
    <controlfield tag="008">980312s1998    enka          000 0 eng d</controlfield>
    <datafield tag="020" ind1=" " ind2=" ">
      <subfield code="a">9780000000002 (pbk.)</subfield>
    </datafield>
    <datafield tag="040" ind1=" " ind2=" ">
      <subfield code="a">Xx-Wex</subfield>
    </datafield>
    <datafield tag="082" ind1="0" ind2="4">
      <subfield code="a">621.2/1</subfield>
    </datafield>
    <datafield tag="100" ind1="1" ind2=" ">
      <subfield code="a">Placeholder, Arun,</subfield>
      <subfield code="e">author.</subfield>
    </datafield>
    <datafield tag="245" ind1="1" ind2="4">
      <subfield code="6">880-01</subfield>
      <subfield code="a">The tide mills of Wexmoor :</subfield>
      <subfield code="b">an imaginary history /</subfield>
      <subfield code="c">Arun Placeholder and Zoë Specimen.</subfield>
    </datafield>
    <datafield tag="250" ind1=" " ind2=" ">
      <subfield code="a">2nd ed.</subfield>
    </datafield>
    <datafield tag="264" ind1=" " ind2="1">
      <subfield code="a">Wexmoor :</subfield>
      <subfield code="b">Sluice Press,</subfield>
      <subfield code="c">[1998]</subfield>
    </datafield>
    <datafield tag="300" ind1=" " ind2=" ">
      <subfield code="a">212 pages :</subfield>
      <subfield code="b">illustrations ;</subfield>
      <subfield code="c">24 cm</subfield>
    </datafield>
    <datafield tag="520" ind1=" " ind2=" ">
      <subfield code="a">How eleven mills that never were ground corn by the moon.</subfield>
    </datafield>
    <datafield tag="541" ind1="0" ind2=" ">
      <subfield code="a">Gift of Ida Exemplar,</subfield>
      <subfield code="b">3 Weir Row.</subfield>
    </datafield>
    <datafield tag="650" ind1=" " ind2="0">
      <subfield code="a">Tide mills</subfield>
      <subfield code="x">History.</subfield>
    </datafield>
    <datafield tag="700" ind1="1" ind2=" ">
      <subfield code="a">Specimen, Zoë,</subfield>
      <subfield code="e">illustrator.</subfield>
    </datafield>
    <datafield tag="852" ind1=" " ind2=" ">
      <subfield code="a">Xx-Wex</subfield>
      <subfield code="h">621.21 PLA</subfield>
    </datafield>
    <datafield tag="856" ind1="4" ind2="1">
      <subfield code="u">https://books.wexmoor.example/tide-mills</subfield>
    </datafield>
    <datafield tag="880" ind1="1" ind2="0">
      <subfield code="6">245-01/(S</subfield>
      <subfield code="a">Οι παλιρροϊκοί μύλοι του Γουέξμουρ.</subfield>
    </datafield>
  </record>
</collection>
