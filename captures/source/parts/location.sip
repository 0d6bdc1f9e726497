@set location_headers
Geolocation: <cid:location@ue.example.net>
Geolocation-Routing: yes
@set pidf
<?xml version="1.0" encoding="UTF-8"?>
<presence xmlns="urn:ietf:params:xml:ns:pidf" xmlns:dm="urn:ietf:params:xml:ns:pidf:data-model"
 xmlns:gp="urn:ietf:params:xml:ns:pidf:geopriv10" xmlns:gml="http://www.opengis.net/gml"
 xmlns:gs="http://www.opengis.net/pidflo/1.0" entity="pres:ue@example.net">
<dm:device id="ue"><gp:geopriv>
<gp:location-info><gs:Circle srsName="urn:ogc:def:crs:EPSG::4326">
<gml:pos>48.2082 16.3738</gml:pos>
<gs:radius uom="urn:ogc:def:uom:EPSG::9001">20</gs:radius>
</gs:Circle></gp:location-info>
<gp:usage-rules/><gp:method>GPS</gp:method>
</gp:geopriv></dm:device>
</presence>
@set location_part
--part
Content-Type: application/pidf+xml
Content-ID: <location@ue.example.net>
Content-Disposition: render;handling=optional

{pidf}
@set msd_part
@include multipart.sip
