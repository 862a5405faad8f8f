<?xml version="1.0" encoding="UTF-8"?>
<!-- A fictional study: its people, places and figures are invented. Its files are in ../files. -->
<codeBook xmlns="ddi:codebook:2_5" version="2.5" xml:lang="en">
  <docDscr>
    <citation>
      <titlStmt>
        <titl>Codebook for the Exampleton Ferry Passenger Survey</titl>
      </titlStmt>
      <prodStmt>
        <producer>Exampleton Data Archive</producer>
        <software version="2.1">Example Codebook Editor</software>
      </prodStmt>
    </citation>
  </docDscr>
  <stdyDscr>
    <citation>
      <titlStmt>
        <titl>Exampleton Ferry Passenger Survey, 2019</titl>
        <parTitl xml:lang="fr">Enquête auprès des passagers du bac d’Exampleton, 2019</parTitl>
        <IDNo agency="DOI">doi:10.5072/example-ferry-2019</IDNo>
        <IDNo agency="EDA">EDA-0042</IDNo>
      </titlStmt>
      <rspStmt>
        <AuthEnty affiliation="University of Exampleton">Specimen, Zoë</AuthEnty>
        <AuthEnty affiliation="University of Exampleton">Placeholder, André</AuthEnty>
        <AuthEnty>Exampleton Harbour Office</AuthEnty>
      </rspStmt>
      <prodStmt>
        <producer>University of Exampleton</producer>
        <prodDate date="2019-11-18">18 November 2019</prodDate>
        <fundAg>Imaginary Transport Fund</fundAg>
      </prodStmt>
      <distStmt>
        <distrbtr>Exampleton Data Archive</distrbtr>
        <distDate date="2020-02-14"/>
      </distStmt>
      <serStmt>
        <serName>Exampleton Travel Surveys</serName>
      </serStmt>
      <holdings URI="https://data.example.org/studies/EDA-0042"/>
    </citation>
    <stdyInfo>
      <subject>
        <keyword>ferries</keyword>
        <keyword>commuting</keyword>
        <topcClas vocab="EDA topics">Transport and travel</topcClas>
      </subject>
      <abstract>
        <p>Passengers on the early crossing to Sample Island were asked why they travel and how long they waited.</p>
        <p>The study is fictional, and serves as an example of a DDI codebook.</p>
      </abstract>
      <sumDscr>
        <timePrd event="start" date="2019-03"/>
        <timePrd event="end" date="2019-09"/>
        <collDate event="single" date="2019-09-23"/>
        <nation>Exampleland</nation>
        <geogCover>Exampleton and Sample Island</geogCover>
      </sumDscr>
    </stdyInfo>
    <dataAccs>
      <useStmt>
        <restrctn>Open to all.</restrctn>
        <conditions>Cite the authors and the archive.</conditions>
      </useStmt>
    </dataAccs>
    <othrStdyMat>
      <relPubl>Specimen, Z. (2020). Waiting for the boat. Journal of Invented Transport 3.
        <ExtLink URI="https://journal.example.org/3/waiting"/>
      </relPubl>
    </othrStdyMat>
  </stdyDscr>
  <fileDscr ID="F1" URI="https://data.example.org/studies/EDA-0042/ferry-passengers.csv">
    <fileTxt>
      <fileName>ferry-passengers.csv</fileName>
      <fileCont>One row for each passenger</fileCont>
      <dimensns>
        <caseQnty>6</caseQnty>
        <varQnty>3</varQnty>
      </dimensns>
      <fileType>text/csv</fileType>
    </fileTxt>
  </fileDscr>
  <dataDscr>
    <var ID="V1" name="passenger" files="F1"><labl>Passenger number</labl></var>
    <var ID="V2" name="purpose" files="F1"><labl>Purpose of the journey</labl></var>
    <var ID="V3" name="wait" files="F1"><labl>Minutes waited</labl></var>
  </dataDscr>
  <otherMat level="study" URI="https://data.example.org/studies/EDA-0042/ferry-questionnaire.txt">
    <labl>ferry-questionnaire.txt</labl>
    <txt>The questions as they were asked</txt>
  </otherMat>
</codeBook>
