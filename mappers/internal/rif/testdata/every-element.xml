<?xml version="1.0" encoding="UTF-8"?>
<registryObjects xmlns="http://ands.org.au/standards/rif-cs/registryObjects">
  <registryObject group="Example University">
    <key>example.edu/collection/1</key>
    <originatingSource type="authoritative">https://example.edu/registry</originatingSource>
    <collection type="dataset" dateModified="2021-02-03T04:05:06Z" dateAccessioned="2020-01-02">
      <identifier type="doi">10.5072/tides</identifier>
      <name type="primary" xml:lang="en"><namePart>Tide gauge readings</namePart></name>
      <name type="alternative" xml:lang="fr"><namePart>Relevés du marégraphe</namePart></name>
      <name type="abbreviated" dateFrom="2001" dateTo="2005"><namePart>TGR</namePart></name>
      <dates type="dc.created"><date type="dateFrom" dateFormat="W3CDTF">2001</date></dates>
      <dates type="dc.issued"><date type="dateFrom" dateFormat="W3CDTF">2002-03</date></dates>
      <dates type="dc.available"><date type="dateFrom" dateFormat="W3CDTF">2003-04-05</date></dates>
      <dates type="dc.valid"><date type="dateFrom" dateFormat="W3CDTF">2004</date><date type="dateTo" dateFormat="W3CDTF">2030</date></dates>
      <location><address><electronic type="email"><value>tides@example.edu</value></electronic></address></location>
      <location type="store" dateFrom="2001">
        <address>
          <electronic type="url" target="directDownload">
            <value>https://example.edu/tides.csv?a=1&amp;copy=2</value>
            <title>All readings</title>
            <notes>One row an hour</notes>
            <mediaType>text/csv</mediaType>
            <byteSize>3 MB</byteSize>
            <arg required="true" type="string" use="keyValue">year</arg>
          </electronic>
          <physical type="streetAddress" xml:lang="en">
            <addressPart type="addressLine">Map room</addressPart>
            <addressPart type="addressLine">1 Sample Street</addressPart>
          </physical>
        </address>
        <spatial type="dcmiPoint">east=147; north=-42</spatial>
      </location>
      <coverage>
        <spatial type="text">Example Bay</spatial>
        <spatial type="iso31661">AU</spatial>
        <temporal>
          <date type="dateFrom" dateFormat="W3CDTF">1990</date>
          <date type="dateTo" dateFormat="W3CDTF">1999</date>
          <text>The nineties</text>
        </temporal>
      </coverage>
      <relatedObject>
        <key>example.edu/service/1</key>
        <relation type="hasAssociationWith"><description xml:lang="en">Plots it</description><url>https://example.edu/plot</url></relation>
        <relation type="isPresentedBy"/>
      </relatedObject>
      <subject type="local">tides</subject>
      <subject type="lcsh" termIdentifier="sh000">Sea level</subject>
      <subject type="anzsrc-for" termIdentifier="http://purl.org/asc/1297.0/2008/for/0405">0405</subject>
      <description type="full">Hourly sea levels.</description>
      <description type="brief">Hourly sea levels.</description>
      <rights>
        <rightsStatement>Copyright Example University</rightsStatement>
        <licence type="CC-BY" rightsUri="https://creativecommons.org/licenses/by/4.0/">CC BY 4.0</licence>
        <accessRights type="open">Anyone may download it.</accessRights>
      </rights>
      <relatedInfo type="metadata">
        <identifier type="uri">https://example.edu/tides.xml</identifier>
        <relation type="isDescribedBy"><description>In more detail</description></relation>
        <title>Gauge metadata</title>
        <notes>Kept by the port</notes>
        <format><identifier type="mediaType">text/xml</identifier></format>
      </relatedInfo>
      <citationInfo><fullCitation style="Harvard">Specimen, A. 2002, Tide gauge readings.</fullCitation></citationInfo>
      <citationInfo>
        <citationMetadata>
          <identifier type="doi">10.5072/tides</identifier>
          <contributor seq="1"><namePart type="family">Specimen</namePart><namePart type="given">Ada</namePart></contributor>
          <title>Tide gauge readings</title>
          <version>2</version>
          <publisher>Example Press</publisher>
          <placePublished>Exampleton</placePublished>
          <date type="publicationDate">2002</date>
          <url>https://example.edu/tides</url>
          <context>Harbour series</context>
        </citationMetadata>
      </citationInfo>
    </collection>
  </registryObject>
  <registryObject group="Example University">
    <key>example.edu/service/1</key>
    <originatingSource>https://example.edu/registry</originatingSource>
    <service type="report">
      <name type="primary"><namePart>Tide plotter</namePart></name>
      <existenceDates><startDate dateFormat="W3CDTF">2010</startDate><endDate dateFormat="W3CDTF">2020-06</endDate></existenceDates>
      <coverage><temporal><text>1990</text></temporal><temporal><date type="dateFrom" dateFormat="UTC">2012-06-13 14:00:00 UTC</date></temporal></coverage>
      <subject type="local">Charts</subject>
      <subject type="scot">Charts</subject>
      <accessPolicy>https://example.edu/terms</accessPolicy>
    </service>
  </registryObject>
</registryObjects>
