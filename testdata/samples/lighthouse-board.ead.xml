<?xml version="1.0" encoding="UTF-8"?>
<!-- A fictional finding aid in EAD 2002. Every name and place in it is invented. -->
<ead xmlns="urn:isbn:1-931666-22-9" xmlns:xlink="http://www.w3.org/1999/xlink">
  <eadheader>
    <eadid mainagencycode="ZZZ-ECA" url="https://archives.example.org/finding-aids/slb">eca-slb</eadid>
    <filedesc>
      <titlestmt>
        <titleproper>Guide to the records of the Sample Isles Lighthouse Board</titleproper>
        <author>Cataloguing team</author>
      </titlestmt>
      <publicationstmt>
        <publisher>Exampleshire County Archives</publisher>
        <date normal="2021-03">March 2021</date>
      </publicationstmt>
    </filedesc>
    <profiledesc>
      <creation>Encoded from the typescript list on <date normal="2021-02-15">15 February 2021</date>.</creation>
      <langusage><language langcode="eng">English</language></langusage>
      <descrules>ISAD(G), second edition.</descrules>
    </profiledesc>
  </eadheader>
  <archdesc level="fonds">
    <did>
      <unitid repositorycode="ZZZ-ECA">SLB</unitid>
      <unittitle>Records of the Sample Isles Lighthouse Board</unittitle>
      <unitdate normal="1851/1974" type="inclusive">1851–1974</unitdate>
      <unitdate normal="1880/1939" type="bulk">1880–1939</unitdate>
      <unitdate normal="1868/1974" datechar="accumulation">accumulated 1868–1974</unitdate>
      <physdesc><extent>42 boxes</extent><extent>118 rolled plans</extent></physdesc>
      <origination><corpname>Sample Isles Lighthouse Board</corpname></origination>
      <repository>
        <corpname>Exampleshire County Archives</corpname>
        <address>
          <addressline>1 Specimen Quay</addressline>
          <addressline>Exampleton</addressline>
        </address>
      </repository>
      <langmaterial><language langcode="eng">English</language> <language langcode="fre">French</language></langmaterial>
      <abstract>Minutes, keepers' logs, plans and photographs of the body that built and ran the five lights of the fictional Sample Isles.</abstract>
      <physloc audience="internal">Strongroom 2, bays 14 to 16</physloc>
    </did>
    <bioghist>
      <head>Administrative history</head>
      <p>The Board was set up in 1868, after the barque <emph render="italic">Placeholder</emph> was lost on Gannet Reef. It took over two harbour lights and built three more.</p>
      <p>The last keeper left Gannet Reef in 1971, and the Board was wound up three years later.</p>
    </bioghist>
    <custodhist><p>The records lay in the loft of the Exampleton harbour office until 1988.</p></custodhist>
    <acqinfo>
      <p>Transferred by the Exampleton Harbour Trust in 1988.</p>
      <p audience="internal">The Trust must be asked before any item is lent for exhibition.</p>
    </acqinfo>
    <scopecontent>
      <p>The minutes are complete. The keepers' logs note weather, passing ships, wrecks and migrating birds every four hours for nearly a century.</p>
      <p>Letters from the makers of the lenses are in French.</p>
    </scopecontent>
    <appraisal><p>Routine invoices after 1920 were sampled, one year in ten.</p></appraisal>
    <accruals><p>No accruals are expected.</p></accruals>
    <arrangement><p>In three series, as the Board's clerk kept them: minutes, logs, and plans and photographs.</p></arrangement>
    <accessrestrict>
      <legalstatus>Public records</legalstatus>
      <p>Open to all readers.</p>
    </accessrestrict>
    <userestrict><p>Copies may be made for private study. Ask the archivist before publishing.</p></userestrict>
    <phystech><p>Some logs are stained by sea water and must be read on a cradle.</p></phystech>
    <otherfindaid><p>A card index of wrecks is in the reading room.</p></otherfindaid>
    <originalsloc><p>The founding charter is a copy; the Harbour Trust keeps the original.</p></originalsloc>
    <altformavail><p>The minutes are also on microfilm.</p></altformavail>
    <relatedmaterial><p>The papers of Ada Exemplar, at the University of Examples, include bird counts made at Gannet Reef.</p></relatedmaterial>
    <bibliography><bibref><title>Five Lights: a History of the Sample Isles</title> (Exampleton, 1994)</bibref></bibliography>
    <odd><p>This finding aid is a sample. The Board, its islands and its people are invented.</p></odd>
    <prefercite><p>Exampleshire County Archives, Records of the Sample Isles Lighthouse Board, SLB.</p></prefercite>
    <processinfo><p>Listed in <date normal="1990">1990</date> and checked against the boxes before encoding.</p></processinfo>
    <controlaccess>
      <subject>Lighthouses</subject>
      <subject>Shipwrecks</subject>
      <subject>Weather observations</subject>
      <geogname>Sample Isles</geogname>
      <genreform>Logbooks</genreform>
    </controlaccess>
    <dsc>
      <c01 level="series">
        <did>
          <unitid>SLB/1</unitid>
          <unittitle>Minutes of the Board</unittitle>
          <unitdate normal="1868/1974">1868–1974</unitdate>
          <physdesc><extent>14 volumes</extent></physdesc>
        </did>
        <scopecontent><p>Signed minutes of the quarterly meetings, with the engineer's reports pasted in.</p></scopecontent>
        <c02 level="item">
          <did>
            <unitid>SLB/1/1</unitid>
            <unittitle>First minute book</unittitle>
            <unitdate normal="1868/1879">1868–1879</unitdate>
            <physdesc><extent>1 volume</extent></physdesc>
            <container type="Box">1</container>
          </did>
          <scopecontent><p>Opens with the inquiry into the loss of the <emph render="italic">Placeholder</emph>.</p></scopecontent>
        </c02>
      </c01>
      <c01 level="series">
        <did>
          <unitid>SLB/2</unitid>
          <unittitle>Keepers' logs</unittitle>
          <unitdate normal="1874/1971">1874–1971</unitdate>
          <physdesc><extent>212 volumes</extent></physdesc>
        </did>
        <scopecontent><p>One run of logs for each light.</p></scopecontent>
        <c02 level="subseries">
          <did>
            <unitid>SLB/2/1</unitid>
            <unittitle>Logs of the Gannet Reef light</unittitle>
            <unitdate normal="1874/1971">1874–1971</unitdate>
            <physdesc><extent>61 volumes</extent></physdesc>
          </did>
          <scopecontent><p>Kept on the rock, and sent ashore with each relief boat.</p></scopecontent>
          <controlaccess><geogname>Gannet Reef</geogname></controlaccess>
          <c03 level="item">
            <did>
              <unitid>SLB/2/1/19</unitid>
              <unittitle>Log of the great storm</unittitle>
              <unitdate normal="1903-11-02/1904-02-27">2 November 1903 to 27 February 1904</unitdate>
              <physdesc><extent>1 volume</extent></physdesc>
              <origination><persname>Specimen, Tobias, 1858-1931</persname></origination>
              <container type="Box">17</container>
              <dao xlink:type="simple" xlink:href="https://archives.example.org/images/slb-2-1-19" xlink:title="Page images"/>
            </did>
            <bioghist><p>Tobias Specimen was principal keeper at Gannet Reef from 1896 to 1919.</p></bioghist>
            <scopecontent><p>Records nineteen days without relief, and the rescue of four men from a collier.</p></scopecontent>
            <controlaccess><subject>Storms</subject><subject>Shipwrecks</subject></controlaccess>
          </c03>
        </c02>
      </c01>
      <c01 level="series" audience="internal">
        <did>
          <unitid>SLB/4</unitid>
          <unittitle>Keepers' medical files</unittitle>
          <unitdate normal="1935/1971">1935–1971</unitdate>
          <physdesc><extent>3 boxes</extent></physdesc>
        </did>
        <scopecontent><p>Not yet reviewed. This series is marked internal, so only staff see it.</p></scopecontent>
      </c01>
      <c01 level="series">
        <did>
          <unitid>SLB/3</unitid>
          <unittitle>Plans and photographs</unittitle>
          <unitdate normal="1851/1962">1851–1962</unitdate>
          <physdesc><extent>118 plans</extent><extent>340 photographs</extent></physdesc>
        </did>
        <scopecontent><p>Towers, lenses, fog signals and keepers' cottages.</p></scopecontent>
        <c02 level="file">
          <did>
            <unitid>SLB/3/7</unitid>
            <unittitle>Drawings of the Gannet Reef lens</unittitle>
            <unittitle type="alternative">Dessins de l'optique du récif Gannet</unittitle>
            <unitdate normal="1873">1873</unitdate>
            <physdesc><extent>6 sheets</extent><physfacet>ink and wash on linen</physfacet></physdesc>
            <origination><corpname>Ateliers Modèle et Fils</corpname></origination>
            <langmaterial><language langcode="fre">French</language></langmaterial>
            <container type="Drawer">3</container>
          </did>
          <scopecontent><p>Sections of the revolving lens and its clockwork, at full size.</p></scopecontent>
        </c02>
      </c01>
    </dsc>
  </archdesc>
</ead>
