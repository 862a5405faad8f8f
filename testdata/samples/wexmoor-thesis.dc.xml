<?xml version="1.0" encoding="UTF-8"?>
<!-- A fictional record. -->
<oai_dc:dc xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/" xmlns:dc="http://purl.org/dc/elements/1.1/">
  <dc:title xml:lang="en">Eel migration past the tide mills of Wexmoor</dc:title>
  <dc:creator>Specimen, Zoë</dc:creator>
  <dc:creator>Placeholder, Arun</dc:creator>
  <dc:subject>Eels</dc:subject>
  <dc:subject>ddc:597.43</dc:subject>
  <dc:description>Counts of elvers at three imaginary sluices, over five springs.</dc:description>
  <dc:publisher>University of Wexmoor</dc:publisher>
  <dc:contributor>Exemplar, Ida</dc:contributor>
  <dc:date>2016-09-14</dc:date>
  <dc:type>Thesis</dc:type>
  <dc:format>application/pdf</dc:format>
  <dc:identifier>https://eprints.wexmoor.example/2041/</dc:identifier>
  <dc:language>en</dc:language>
  <dc:relation>https://data.wexmoor.example/elver-counts</dc:relation>
  <dc:coverage>Wexmoor estuary</dc:coverage>
  <dc:coverage>2011/2015</dc:coverage>
  <dc:rights>https://creativecommons.org/licenses/by/4.0/</dc:rights>
</oai_dc:dc>
