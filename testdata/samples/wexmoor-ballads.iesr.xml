<?xml version="1.0" encoding="UTF-8"?>
<!-- A fictional record. -->
<iesrDescription xmlns="http://iesr.ac.uk/" xmlns:iesr="http://iesr.ac.uk/terms/#"
    xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:dcterms="http://purl.org/dc/terms/"
    xmlns:rslpcd="http://purl.org/rslp/terms#" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <iesr:Collection>
    <dc:identifier xsi:type="dcterms:URI">https://registry.example/entity/1001</dc:identifier>
    <dc:type xsi:type="dcterms:DCMIType">Collection</dc:type>
    <dc:title xml:lang="en">Wexmoor Ballad Index</dc:title>
    <dcterms:alternative xml:lang="cy">Mynegai Baledi Wexmoor</dcterms:alternative>
    <dcterms:abstract xml:lang="en">First lines, tunes and printers of the imaginary street ballads of Wexmoor, from the quay to the café.</dcterms:abstract>
    <dc:type xsi:type="iesr:CollTypeList">Index</dc:type>
    <iesr:itemType xsi:type="dcterms:DCMIType">Text</iesr:itemType>
    <dc:language xsi:type="dcterms:RFC3066">en</dc:language>
    <iesr:hasService xsi:type="dcterms:URI">https://registry.example/entity/1002</iesr:hasService>
    <dc:subject xsi:type="dcterms:LCSH">Ballads, English</dc:subject>
    <dc:subject xsi:type="dcterms:DDC">782.42</dc:subject>
    <rslpcd:contentsDateRange>1780/1910</rslpcd:contentsDateRange>
    <rslpcd:owner xsi:type="dcterms:URI">https://registry.example/entity/1003</rslpcd:owner>
    <iesr:madeAvailableBy xsi:type="iesr:MadeAvailList">JISC</iesr:madeAvailableBy>
  </iesr:Collection>
  <iesr:Service>
    <dc:identifier xsi:type="dcterms:URI">https://registry.example/entity/1002</dc:identifier>
    <dc:title xml:lang="en">Ballad Index search</dc:title>
    <rslpcd:locator xsi:type="dcterms:URI">z3950s://ballads.wexmoor.example:210/index</rslpcd:locator>
    <dc:type xsi:type="iesr:AccMthdList">z3950</dc:type>
    <dcterms:accessRights xsi:type="iesr:AuthList">none</dcterms:accessRights>
    <rslpcd:administrator xsi:type="dcterms:URI">https://registry.example/entity/1003</rslpcd:administrator>
    <iesr:serves xsi:type="dcterms:URI">https://registry.example/entity/1001</iesr:serves>
  </iesr:Service>
  <iesr:Agent>
    <dc:identifier xsi:type="dcterms:URI">https://registry.example/entity/1003</dc:identifier>
    <dc:title xml:lang="en">Wexmoor Folk Song Society</dc:title>
    <iesr:email>songs@wexmoor.example</iesr:email>
    <iesr:country xsi:type="dcterms:ISO3166">GB</iesr:country>
    <dc:relation xsi:type="dcterms:URI">https://ballads.wexmoor.example/</dc:relation>
  </iesr:Agent>
  <iesr:admeta>
    <iesr:about xsi:type="dcterms:URI">https://registry.example/entity/1001</iesr:about>
    <dc:creator>Wexmoor Folk Song Society</dc:creator>
    <dc:publisher>Example Registry</dc:publisher>
    <dcterms:modified xsi:type="dcterms:W3CDTF">2007-11-05</dcterms:modified>
  </iesr:admeta>
</iesrDescription>
