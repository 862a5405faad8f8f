<?xml version="1.0" encoding="UTF-8"?>
<!-- Written for the tests; it is not the archive's own codebook. The names, identifiers and
     figures are those of a real study, as given in the sample MODS and PREMIS records of the
     PLEDGE project's wiki page "VDCIntegration". The abstract's sentences are our own. -->
<codeBook xmlns="http://www.icpsr.umich.edu/DDI" version="2.0">
  <docDscr>
    <citation>
      <titlStmt>
        <titl>Codebook</titl>
        <IDNo agency="handle">hdl:1902.1/AMXGCNKCLU</IDNo>
      </titlStmt>
      <prodStmt>
        <producer><ExtLink URI="https://archive.example.org/">Murray Research Archive</ExtLink></producer>
        <software>Virtual Data Center</software>
      </prodStmt>
    </citation>
  </docDscr>
  <stdyDscr>
    <citation>
      <titlStmt>
        <titl>Computer Use in Redistricting</titl>
      </titlStmt>
      <rspStmt>
        <AuthEnty>Micah Altman, Karin Mac Donald, Michael P. McDonald</AuthEnty>
      </rspStmt>
      <prodStmt>
        <prodDate date="2005-09-01">September 2005</prodDate>
      </prodStmt>
    </citation>
    <stdyInfo>
      <abstract>&lt;p&gt;The data behind an article:&lt;br&gt;
        &lt;br&gt;&lt;/p&gt;
        &lt;blockquote&gt;&lt;em&gt;Social Science Computer Review&lt;/em&gt;, DOI: &lt;a href=
        "http://dx.doi.org/10.1177/0894439305275855"&gt;10.1177/0894439305275855&lt;/a&gt;&lt;/blockquote&gt;
        &lt;p&gt;There is one
        data file.&lt;/p&gt;</abstract>
    </stdyInfo>
  </stdyDscr>
  <fileDscr URI="http://vdc.hmdc.harvard.edu/VDC/Repository/0.1/Access/hdl:1902.1/AMXGCNKCLU/idysotihno">
    <fileTxt>
      <fileName>amm_replication_data</fileName>
      <fileCont>replication data ( tab delimited format, statistics available)</fileCont>
      <dimensns>
        <caseQnty>201</caseQnty>
        <varQnty>19</varQnty>
      </dimensns>
      <fileType>application/x-stata</fileType>
    </fileTxt>
    <notes type="VDC:UNF">UNF:3:J0PkMygLPfIyT1E/8xO/EA==</notes>
  </fileDscr>
</codeBook>
