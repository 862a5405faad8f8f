<?xml version="1.0" encoding="UTF-8"?>
<registryObjects xmlns="http://ands.org.au/standards/rif-cs/registryObjects">
  <registryObject group="Example Museum of Natural History">
    <key>museum.example.org/collection/frog-calls</key>
    <originatingSource>https://museum.example.org/registry</originatingSource>
    <collection type="dataset" dateModified="2023-08-21T03:00:00Z">
      <identifier type="uri">https://museum.example.org/data/frog-calls</identifier>
      <name type="primary"><namePart>Frog calls of the Sample Wetlands</namePart></name>
      <dates type="dc.issued"><date type="dateFrom" dateFormat="W3CDTF">2023-07-19</date></dates>
      <location>
        <address>
          <electronic type="url" target="landingPage"><value>https://museum.example.org/data/frog-calls</value></electronic>
        </address>
      </location>
      <coverage>
        <spatial type="text">Sample Wetlands</spatial>
        <spatial type="dcmiPoint">east=144.5; north=-36.5</spatial>
        <temporal>
          <date type="dateFrom" dateFormat="W3CDTF">2020-09</date>
          <date type="dateTo" dateFormat="W3CDTF">2022-02</date>
        </temporal>
      </coverage>
      <relatedObject><key>museum.example.org/party/12</key><relation type="hasCollector"/></relatedObject>
      <relatedObject><key>museum.example.org/activity/night-chorus</key><relation type="isOutputOf"/></relatedObject>
      <relatedObject><key>museum.example.org/service/sound-search</key><relation type="isAvailableThrough"/></relatedObject>
      <subject type="anzsrc-for">0608</subject>
      <subject type="local">bioacoustics</subject>
      <description type="full">&lt;p&gt;A fictional record. 1,200 hours of night recordings from six ponds, with each call labelled by species.&lt;/p&gt;</description>
      <rights>
        <licence type="CC-BY" rightsUri="https://creativecommons.org/licenses/by/4.0/">CC BY 4.0</licence>
        <accessRights type="open">The recordings can be downloaded.</accessRights>
      </rights>
      <relatedInfo type="publication">
        <identifier type="uri">https://journal.example.org/articles/night-chorus</identifier>
        <title>Who sings after rain?</title>
      </relatedInfo>
      <citationInfo>
        <fullCitation style="Datacite">Exemplar, Renée (2023): Frog calls of the Sample Wetlands. Example Museum of Natural History.</fullCitation>
      </citationInfo>
    </collection>
  </registryObject>
  <registryObject group="Example Museum of Natural History">
    <key>museum.example.org/party/12</key>
    <originatingSource>https://museum.example.org/registry</originatingSource>
    <party type="person">
      <name type="primary"><namePart type="given">Renée</namePart><namePart type="family">Exemplar</namePart></name>
      <description type="brief">A fictional curator of amphibians.</description>
    </party>
  </registryObject>
  <registryObject group="Example Museum of Natural History">
    <key>museum.example.org/activity/night-chorus</key>
    <originatingSource>https://museum.example.org/registry</originatingSource>
    <activity type="project">
      <name type="primary"><namePart>Night Chorus</namePart></name>
      <description type="brief">A fictional project that counts frogs by their calls.</description>
      <existenceDates><startDate dateFormat="W3CDTF">2020</startDate></existenceDates>
      <relatedObject><key>museum.example.org/party/12</key><relation type="hasPrincipalInvestigator"/></relatedObject>
    </activity>
  </registryObject>
  <registryObject group="Example Museum of Natural History">
    <key>museum.example.org/service/sound-search</key>
    <originatingSource>https://museum.example.org/registry</originatingSource>
    <service type="search-http">
      <name type="primary"><namePart>Sound archive search</namePart></name>
      <location><address><electronic type="url"><value>https://museum.example.org/sounds</value></electronic></address></location>
      <accessPolicy>https://museum.example.org/terms</accessPolicy>
    </service>
  </registryObject>
</registryObjects>
