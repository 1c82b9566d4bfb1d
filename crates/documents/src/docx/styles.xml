<w:docDefaults>
  <w:rPrDefault><w:rPr><w:rFonts w:ascii="Arial" w:hAnsi="Arial" w:cs="Arial"/><w:sz w:val="19"/><w:lang w:val="{language}"/></w:rPr></w:rPrDefault>
  <w:pPrDefault><w:pPr><w:widowControl/></w:pPr></w:pPrDefault>
</w:docDefaults>
<w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/><w:qFormat/></w:style>
<w:style w:type="paragraph" w:styleId="BodyText">
  <w:name w:val="Body Text"/><w:basedOn w:val="Normal"/><w:qFormat/>
  <w:pPr><w:spacing w:before="0" w:after="120" w:line="271" w:lineRule="auto"/></w:pPr>
</w:style>
<w:style w:type="paragraph" w:styleId="Title">
  <w:name w:val="Title"/><w:basedOn w:val="Normal"/><w:qFormat/>
  <w:pPr><w:spacing w:before="1100" w:after="160"/></w:pPr>
  <w:rPr><w:b/><w:color w:val="1F3A5F"/><w:sz w:val="60"/></w:rPr>
</w:style>
<w:style w:type="paragraph" w:styleId="Subtitle">
  <w:name w:val="Subtitle"/><w:basedOn w:val="Normal"/><w:qFormat/>
  <w:pPr><w:spacing w:before="0" w:after="280"/></w:pPr>
  <w:rPr><w:sz w:val="34"/></w:rPr>
</w:style>
<w:style w:type="paragraph" w:customStyle="1" w:styleId="TitlePicture">
  <w:name w:val="Title Picture"/><w:basedOn w:val="Normal"/><w:qFormat/>
  <w:pPr><w:spacing w:before="900" w:after="900"/><w:jc w:val="center"/></w:pPr>
</w:style>
<w:style w:type="paragraph" w:styleId="Heading1">
  <w:name w:val="heading 1"/><w:basedOn w:val="Normal"/><w:next w:val="BodyText"/><w:qFormat/>
  <w:pPr><w:keepNext/><w:numPr><w:numId w:val="1"/></w:numPr><w:spacing w:before="400" w:after="160"/><w:outlineLvl w:val="0"/></w:pPr>
  <w:rPr><w:b/><w:color w:val="1F3A5F"/><w:sz w:val="30"/></w:rPr>
</w:style>
<w:style w:type="paragraph" w:styleId="Heading2">
  <w:name w:val="heading 2"/><w:basedOn w:val="Normal"/><w:next w:val="BodyText"/><w:qFormat/>
  <w:pPr><w:keepNext/><w:numPr><w:ilvl w:val="1"/><w:numId w:val="1"/></w:numPr><w:spacing w:before="260" w:after="120"/><w:outlineLvl w:val="1"/></w:pPr>
  <w:rPr><w:b/><w:color w:val="1F3A5F"/><w:sz w:val="24"/></w:rPr>
</w:style>
<w:style w:type="paragraph" w:styleId="Heading3">
  <w:name w:val="heading 3"/><w:basedOn w:val="Normal"/><w:next w:val="BodyText"/><w:qFormat/>
  <w:pPr><w:keepNext/><w:spacing w:before="190" w:after="70"/><w:outlineLvl w:val="2"/></w:pPr>
  <w:rPr><w:b/><w:color w:val="1F3A5F"/><w:sz w:val="20"/></w:rPr>
</w:style>
<w:style w:type="paragraph" w:styleId="TOCHeading">
  <w:name w:val="TOC Heading"/><w:basedOn w:val="Normal"/><w:qFormat/>
  <w:pPr><w:keepNext/><w:pageBreakBefore/><w:spacing w:before="0" w:after="160"/></w:pPr>
  <w:rPr><w:b/><w:color w:val="1F3A5F"/><w:sz w:val="30"/></w:rPr>
</w:style>
<w:style w:type="paragraph" w:styleId="TOC1">
  <w:name w:val="toc 1"/><w:basedOn w:val="Normal"/><w:qFormat/>
  <w:pPr><w:tabs><w:tab w:val="left" w:pos="440"/><w:tab w:val="right" w:leader="dot" w:pos="9638"/></w:tabs><w:spacing w:before="130" w:after="30"/></w:pPr>
  <w:rPr><w:b/></w:rPr>
</w:style>
<w:style w:type="paragraph" w:styleId="TOC2">
  <w:name w:val="toc 2"/><w:basedOn w:val="Normal"/><w:qFormat/>
  <w:pPr><w:tabs><w:tab w:val="left" w:pos="1040"/><w:tab w:val="right" w:leader="dot" w:pos="9638"/></w:tabs><w:spacing w:before="0" w:after="30"/><w:ind w:left="440"/></w:pPr>
</w:style>
<w:style w:type="paragraph" w:styleId="Header">
  <w:name w:val="header"/><w:basedOn w:val="Normal"/><w:qFormat/>
  <w:pPr><w:tabs><w:tab w:val="right" w:pos="9638"/></w:tabs></w:pPr>
  <w:rPr><w:color w:val="59616C"/><w:sz w:val="16"/></w:rPr>
</w:style>
<w:style w:type="paragraph" w:styleId="Footer">
  <w:name w:val="footer"/><w:basedOn w:val="Normal"/><w:qFormat/>
  <w:pPr><w:tabs><w:tab w:val="right" w:pos="9638"/></w:tabs></w:pPr>
  <w:rPr><w:color w:val="59616C"/><w:sz w:val="16"/></w:rPr>
</w:style>
<w:style w:type="paragraph" w:styleId="Caption">
  <w:name w:val="caption"/><w:basedOn w:val="Normal"/><w:next w:val="BodyText"/><w:qFormat/>
  <w:pPr><w:spacing w:before="160" w:after="100"/></w:pPr>
  <w:rPr><w:b/><w:color w:val="1F3A5F"/><w:sz w:val="17"/></w:rPr>
</w:style>
<w:style w:type="paragraph" w:customStyle="1" w:styleId="Figure">
  <w:name w:val="Figure"/><w:basedOn w:val="Normal"/><w:next w:val="Caption"/><w:qFormat/>
  <w:pPr><w:keepNext/><w:jc w:val="center"/></w:pPr>
</w:style>
<w:style w:type="paragraph" w:customStyle="1" w:styleId="Note">
  <w:name w:val="Note"/><w:basedOn w:val="BodyText"/><w:qFormat/>
  <w:pPr><w:pBdr><w:left w:val="single" w:sz="18" w:space="6" w:color="B3261E"/></w:pBdr><w:shd w:val="clear" w:color="auto" w:fill="FDF0EE"/><w:spacing w:before="120" w:after="120"/><w:ind w:left="160"/></w:pPr>
</w:style>
<w:style w:type="paragraph" w:customStyle="1" w:styleId="TableText">
  <w:name w:val="Table Text"/><w:basedOn w:val="Normal"/><w:qFormat/>
  <w:rPr><w:sz w:val="17"/></w:rPr>
</w:style>
<w:style w:type="paragraph" w:customStyle="1" w:styleId="TableHeading">
  <w:name w:val="Table Heading"/><w:basedOn w:val="TableText"/><w:qFormat/>
  <w:pPr><w:keepNext/></w:pPr>
  <w:rPr><w:b/></w:rPr>
</w:style>
<w:style w:type="paragraph" w:customStyle="1" w:styleId="FactName">
  <w:name w:val="Fact Name"/><w:basedOn w:val="TableText"/><w:qFormat/>
  <w:rPr><w:color w:val="59616C"/></w:rPr>
</w:style>
<w:style w:type="paragraph" w:customStyle="1" w:styleId="AfterTable">
  <w:name w:val="After Table"/><w:basedOn w:val="Normal"/><w:qFormat/>
  <w:pPr><w:spacing w:before="0" w:after="0" w:line="140" w:lineRule="exact"/></w:pPr>
  <w:rPr><w:sz w:val="8"/></w:rPr>
</w:style>
<w:style w:type="paragraph" w:customStyle="1" w:styleId="SignalWord">
  <w:name w:val="Signal Word"/><w:basedOn w:val="Normal"/><w:qFormat/>
  <w:pPr><w:shd w:val="clear" w:color="auto" w:fill="D5D8DC"/><w:textAlignment w:val="center"/></w:pPr>
  <w:rPr><w:b/><w:sz w:val="22"/></w:rPr>
</w:style>
<w:style w:type="paragraph" w:customStyle="1" w:styleId="SignalDanger">
  <w:name w:val="Signal Word Danger"/><w:basedOn w:val="SignalWord"/><w:qFormat/>
  <w:pPr><w:pBdr><w:top w:val="single" w:sz="18" w:space="0" w:color="9B2423"/><w:bottom w:val="single" w:sz="18" w:space="0" w:color="9B2423"/></w:pBdr><w:shd w:val="clear" w:color="auto" w:fill="9B2423"/></w:pPr>
  <w:rPr><w:color w:val="FFFFFF"/></w:rPr>
</w:style>
<w:style w:type="paragraph" w:customStyle="1" w:styleId="SignalWarning">
  <w:name w:val="Signal Word Warning"/><w:basedOn w:val="SignalWord"/><w:qFormat/>
  <w:pPr><w:pBdr><w:top w:val="single" w:sz="18" w:space="0" w:color="D05D29"/><w:bottom w:val="single" w:sz="18" w:space="0" w:color="D05D29"/></w:pBdr><w:shd w:val="clear" w:color="auto" w:fill="D05D29"/></w:pPr>
  <w:rPr><w:color w:val="000000"/></w:rPr>
</w:style>
<w:style w:type="paragraph" w:customStyle="1" w:styleId="SignalCaution">
  <w:name w:val="Signal Word Caution"/><w:basedOn w:val="SignalWord"/><w:qFormat/>
  <w:pPr><w:pBdr><w:top w:val="single" w:sz="18" w:space="0" w:color="F9A900"/><w:bottom w:val="single" w:sz="18" w:space="0" w:color="F9A900"/></w:pBdr><w:shd w:val="clear" w:color="auto" w:fill="F9A900"/></w:pPr>
  <w:rPr><w:color w:val="000000"/></w:rPr>
</w:style>
<w:style w:type="paragraph" w:customStyle="1" w:styleId="SignalNotice">
  <w:name w:val="Signal Word Notice"/><w:basedOn w:val="SignalWord"/><w:qFormat/>
  <w:pPr><w:pBdr><w:top w:val="single" w:sz="18" w:space="0" w:color="005387"/><w:bottom w:val="single" w:sz="18" w:space="0" w:color="005387"/></w:pBdr><w:shd w:val="clear" w:color="auto" w:fill="005387"/></w:pPr>
  <w:rPr><w:color w:val="FFFFFF"/></w:rPr>
</w:style>
<w:style w:type="paragraph" w:customStyle="1" w:styleId="WarningSigns">
  <w:name w:val="Warning Signs"/><w:basedOn w:val="Normal"/><w:qFormat/>
  <w:pPr><w:spacing w:before="120" w:after="80"/></w:pPr>
</w:style>
<w:style w:type="paragraph" w:customStyle="1" w:styleId="WarningHazard">
  <w:name w:val="Warning Hazard"/><w:basedOn w:val="Normal"/><w:qFormat/>
  <w:pPr><w:spacing w:before="120" w:after="60"/></w:pPr>
  <w:rPr><w:b/></w:rPr>
</w:style>
<w:style w:type="paragraph" w:customStyle="1" w:styleId="WarningConsequence">
  <w:name w:val="Warning Consequence"/><w:basedOn w:val="Normal"/><w:qFormat/>
  <w:pPr><w:spacing w:before="0" w:after="60"/></w:pPr>
</w:style>
<w:style w:type="paragraph" w:customStyle="1" w:styleId="WarningAvoidance">
  <w:name w:val="Warning Avoidance"/><w:basedOn w:val="Normal"/><w:qFormat/>
  <w:pPr><w:numPr><w:numId w:val="2"/></w:numPr><w:spacing w:before="0" w:after="40"/></w:pPr>
</w:style>
<w:style w:type="paragraph" w:customStyle="1" w:styleId="WarningPlace">
  <w:name w:val="Warning Place"/><w:basedOn w:val="Normal"/><w:qFormat/>
  <w:pPr><w:spacing w:before="40" w:after="100"/></w:pPr>
  <w:rPr><w:color w:val="59616C"/><w:sz w:val="16"/></w:rPr>
</w:style>
<w:style w:type="character" w:styleId="Strong">
  <w:name w:val="Strong"/><w:qFormat/><w:rPr><w:b/></w:rPr>
</w:style>
<w:style w:type="character" w:customStyle="1" w:styleId="Detail">
  <w:name w:val="Detail"/><w:qFormat/><w:rPr><w:color w:val="59616C"/></w:rPr>
</w:style>
<w:style w:type="character" w:customStyle="1" w:styleId="DraftMark">
  <w:name w:val="Draft Mark"/><w:qFormat/><w:rPr><w:b/><w:color w:val="B3261E"/></w:rPr>
</w:style>
<w:style w:type="table" w:customStyle="1" w:styleId="ReportTable">
  <w:name w:val="Report Table"/>
  <w:tblPr>
    <w:tblBorders><w:top w:val="single" w:sz="4" w:space="0" w:color="C9CDD3"/><w:bottom w:val="single" w:sz="4" w:space="0" w:color="C9CDD3"/><w:insideH w:val="single" w:sz="4" w:space="0" w:color="C9CDD3"/></w:tblBorders>
    <w:tblCellMar><w:top w:w="55" w:type="dxa"/><w:left w:w="90" w:type="dxa"/><w:bottom w:w="55" w:type="dxa"/><w:right w:w="90" w:type="dxa"/></w:tblCellMar>
  </w:tblPr>
  <w:tblStylePr w:type="firstRow"><w:tcPr><w:shd w:val="clear" w:color="auto" w:fill="F1F3F5"/></w:tcPr></w:tblStylePr>
</w:style>
<w:style w:type="table" w:customStyle="1" w:styleId="FormTable">
  <w:name w:val="Form Table"/>
  <w:tblPr>
    <w:tblBorders><w:top w:val="single" w:sz="4" w:space="0" w:color="C9CDD3"/><w:left w:val="single" w:sz="4" w:space="0" w:color="C9CDD3"/><w:bottom w:val="single" w:sz="4" w:space="0" w:color="C9CDD3"/><w:right w:val="single" w:sz="4" w:space="0" w:color="C9CDD3"/><w:insideH w:val="single" w:sz="4" w:space="0" w:color="C9CDD3"/><w:insideV w:val="single" w:sz="4" w:space="0" w:color="C9CDD3"/></w:tblBorders>
    <w:tblCellMar><w:top w:w="55" w:type="dxa"/><w:left w:w="90" w:type="dxa"/><w:bottom w:w="55" w:type="dxa"/><w:right w:w="90" w:type="dxa"/></w:tblCellMar>
  </w:tblPr>
  <w:tblStylePr w:type="firstRow"><w:tcPr><w:shd w:val="clear" w:color="auto" w:fill="F1F3F5"/></w:tcPr></w:tblStylePr>
</w:style>
<w:style w:type="table" w:customStyle="1" w:styleId="FactTable">
  <w:name w:val="Fact Table"/>
  <w:tblPr>
    <w:tblBorders><w:top w:val="single" w:sz="4" w:space="0" w:color="C9CDD3"/><w:bottom w:val="single" w:sz="4" w:space="0" w:color="C9CDD3"/><w:insideH w:val="single" w:sz="4" w:space="0" w:color="C9CDD3"/></w:tblBorders>
    <w:tblCellMar><w:top w:w="36" w:type="dxa"/><w:left w:w="90" w:type="dxa"/><w:bottom w:w="36" w:type="dxa"/><w:right w:w="90" w:type="dxa"/></w:tblCellMar>
  </w:tblPr>
</w:style>
<w:style w:type="table" w:customStyle="1" w:styleId="WarningTable">
  <w:name w:val="Warning Table"/>
  <w:tblPr>
    <w:tblBorders><w:top w:val="single" w:sz="6" w:space="0" w:color="59616C"/><w:left w:val="single" w:sz="6" w:space="0" w:color="59616C"/><w:bottom w:val="single" w:sz="6" w:space="0" w:color="59616C"/><w:right w:val="single" w:sz="6" w:space="0" w:color="59616C"/></w:tblBorders>
    <w:tblCellMar><w:top w:w="0" w:type="dxa"/><w:left w:w="90" w:type="dxa"/><w:bottom w:w="0" w:type="dxa"/><w:right w:w="90" w:type="dxa"/></w:tblCellMar>
  </w:tblPr>
</w:style>
