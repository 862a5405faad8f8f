<?xml version="1.0" encoding="UTF-8"?>
<!-- A fictional finding aid in EAD3. Every name and place in it is invented. -->
<ead xmlns="http://ead3.archivists.org/schema/">
  <control>
    <recordid instanceurl="https://library.example.edu/archives/ms-12">uex-ms-12</recordid>
    <filedesc>
      <titlestmt>
        <titleproper>Guide to the Ada Exemplar papers</titleproper>
      </titlestmt>
    </filedesc>
    <maintenancestatus value="revised"/>
    <maintenanceagency>
      <agencycode>ZZZ-UEX</agencycode>
      <agencyname>University of Examples Library</agencyname>
    </maintenanceagency>
    <languagedeclaration>
      <language langcode="eng">English</language>
      <script scriptcode="Latn">Latin</script>
    </languagedeclaration>
    <conventiondeclaration>
      <citation>ISAD(G), second edition</citation>
    </conventiondeclaration>
    <maintenancehistory>
      <maintenanceevent>
        <eventtype value="created"/>
        <eventdatetime standarddatetime="2019-06-10">10 June 2019</eventdatetime>
        <agenttype value="human"/>
        <agent>Special Collections staff</agent>
      </maintenanceevent>
    </maintenancehistory>
  </control>
  <archdesc level="collection">
    <did>
      <unitid repositorycode="ZZZ-UEX">MS 12</unitid>
      <unittitle>Ada Exemplar papers</unittitle>
      <unitdatestructured unitdatetype="inclusive">
        <daterange>
          <fromdate standarddate="1921">1921</fromdate>
          <todate standarddate="1983">1983</todate>
        </daterange>
      </unitdatestructured>
      <physdescstructured coverage="whole" physdescstructuredtype="spaceoccupied">
        <quantity>3.5</quantity>
        <unittype>linear metres</unittype>
      </physdescstructured>
      <origination>
        <persname><part localtype="surname">Exemplar</part><part localtype="forename">Ada</part><part localtype="dates">1902-1985</part></persname>
      </origination>
      <repository>
        <corpname><part>University of Examples Library</part></corpname>
      </repository>
      <langmaterial>
        <language langcode="eng">English</language>
        <language langcode="ger">German</language>
      </langmaterial>
      <abstract>Field notebooks, letters and sound recordings of a fictional ornithologist who counted the seabirds of the Sample Isles for fifty summers.</abstract>
    </did>
    <bioghist>
      <head>Biography</head>
      <p>Ada Exemplar taught zoology at the University of Examples and founded its island field station.</p>
      <chronlist>
        <chronitem><datesingle>1926</datesingle><event>Makes her first count on Gannet Reef</event></chronitem>
        <chronitem><datesingle>1948</datesingle><event>Opens the field station</event></chronitem>
        <chronitem><datesingle>1976</datesingle><event>Makes her last count</event></chronitem>
      </chronlist>
    </bioghist>
    <acqinfo><p>Bequeathed by Ada Exemplar in 1985.</p></acqinfo>
    <scopecontent>
      <p>The notebooks give an unbroken census of gannets, puffins and storm petrels. The letters show how lighthouse keepers were recruited to count birds through the winter.</p>
    </scopecontent>
    <accruals><p>More tapes are expected from the field station.</p></accruals>
    <accessrestrict><p>Open for research.</p></accessrestrict>
    <userestrict><p>The University holds the copyright in Exemplar's own writings.</p></userestrict>
    <relatedmaterial><p>The keepers' logs are among the records of the Sample Isles Lighthouse Board, at Exampleshire County Archives.</p></relatedmaterial>
    <odd><p>This finding aid is a sample. Ada Exemplar and her islands are invented.</p></odd>
    <processinfo><p>Rehoused and listed in 2019. The order of the notebooks is Exemplar's own.</p></processinfo>
    <controlaccess>
      <subject source="local"><part>Sea birds</part><part>Counting</part></subject>
      <subject source="local"><part>Lighthouses</part></subject>
      <geogname><part>Sample Isles</part></geogname>
      <genreform><part>Field notes</part></genreform>
    </controlaccess>
    <dsc>
      <c level="series">
        <did>
          <unitid>MS 12/A</unitid>
          <unittitle>Field notebooks</unittitle>
          <unitdate normal="1926/1976">1926-1976</unitdate>
          <physdesc>51 notebooks</physdesc>
        </did>
        <scopecontent><p>One notebook for each summer, with sketch maps of the colonies.</p></scopecontent>
        <c level="item">
          <did>
            <unitid>MS 12/A/1</unitid>
            <unittitle>Notebook of the first gannet count</unittitle>
            <unitdate normal="1926-06/1926-08">June to August 1926</unitdate>
            <physdesc>1 notebook, 96 pages</physdesc>
            <container localtype="Box">1</container>
            <container localtype="Folder">1</container>
            <dao daotype="derived" href="https://library.example.edu/images/ms-12-a-1" linktitle="Page images"/>
          </did>
          <scopecontent><p>Counts 4,212 nests, ledge by ledge.</p></scopecontent>
        </c>
      </c>
      <c level="series">
        <did>
          <unitid>MS 12/B</unitid>
          <unittitle>Letters</unittitle>
          <unitdate normal="1921/1983">1921-1983</unitdate>
          <physdesc>9 boxes</physdesc>
        </did>
        <scopecontent><p>Letters received, with carbon copies of some replies.</p></scopecontent>
        <arrangement><p>By correspondent.</p></arrangement>
        <c level="file">
          <did>
            <unitid>MS 12/B/4</unitid>
            <unittitle>Letters from the Vogelwarte Musterhafen</unittitle>
            <unitdate normal="1930/1938">1930-1938</unitdate>
            <physdesc>27 letters</physdesc>
            <origination><corpname><part>Vogelwarte Musterhafen</part></corpname></origination>
            <langmaterial><language langcode="ger">German</language></langmaterial>
            <container localtype="Box">6</container>
          </did>
          <scopecontent><p>Reports of ringed birds from the Sample Isles that were found abroad.</p></scopecontent>
        </c>
      </c>
      <c level="series">
        <did>
          <unitid>MS 12/C</unitid>
          <unittitle>Sound recordings</unittitle>
          <unitdate normal="1958/1972">1958-1972</unitdate>
          <physdesc>40 open-reel tapes</physdesc>
          <didnote audience="internal">Reels 31 to 40 are with the conservator.</didnote>
        </did>
        <scopecontent><p>Calls of storm petrels, recorded at night in their burrows.</p></scopecontent>
        <phystech><p>The tapes are too fragile to play.</p></phystech>
        <altformavail><p>Digital copies can be heard in the reading room.</p></altformavail>
      </c>
    </dsc>
  </archdesc>
</ead>
