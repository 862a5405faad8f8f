<?xml version="1.0" encoding="UTF-8"?>
<!-- A fictional record. The field names are DRAI's; the nesting is a guess. -->
<inventory>
  <collection id="417">
    <date>2008-06-30</date>
    <collection_title>Wexmoor Tide Mill Photographs</collection_title>
    <collection_alternate_title>Mills &amp;amp; Sluices</collection_alternate_title>
    <collection_description>Glass plates and prints of the imaginary tide mills of Wexmoor,
	with the millers&amp;#8217; notes and a café ledger.</collection_description>
    <collection_url>https://mills.wexmoor.example/photographs</collection_url>
    <machine_readable_address>https://mills.wexmoor.example/oai</machine_readable_address>
    <collection_contact>curator@library.wexmoor.example</collection_contact>
    <collection_type>Catalogue</collection_type>
    <item_type>Images</item_type>
    <item_type>Text</item_type>
    <item_format>image/tiff</item_format>
    <size>About 1,200 photographs
      <number_of_objects>1187</number_of_objects>
      <total_size>38 GB</total_size>
    </size>
    <collection_language>
      <language>Welsh</language>
      <abbreviation>cy</abbreviation>
    </collection_language>
    <collection_use_rights>Free for teaching</collection_use_rights>
    <collection_use_rights>Credit the library</collection_use_rights>
    <collection_use_rights_url>https://mills.wexmoor.example/terms</collection_use_rights_url>
    <access>Open to all</access>
    <access_control>none</access_control>
    <is_part_of>https://collections.wexmoor.example/industry</is_part_of>
    <subject_dewey>621.21</subject_dewey>
    <hesa_subject_category>Historical &amp; philosophical studies</hesa_subject_category>
    <temporal>1850/1939</temporal>
    <contents_date_range>1888/1939</contents_date_range>
    <owner>
      <agent>University of Wexmoor</agent>
      <agent_types>Higher education</agent_types>
      <agent_types>Library</agent_types>
      <athens_institution_identifier>wxm</athens_institution_identifier>
      <address>1 Sluice Lane, Wexmoor</address>
      <postcode>ZZ9 9ZZ</postcode>
      <country>GB</country>
      <url>https://www.wexmoor.example/</url>
    </owner>
    <delivery_software>MillStore 2</delivery_software>
    <legal_mandate>No</legal_mandate>
    <long_term_preservation_policy>Yes</long_term_preservation_policy>
    <fulfils_jisc_inclusion_criterai>Yes</fulfils_jisc_inclusion_criterai>
    <admin_documentation>Ring again after the summer.</admin_documentation>
    <creator_id>12</creator_id>
  </collection>
</inventory>
