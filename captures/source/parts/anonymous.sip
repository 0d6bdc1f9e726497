@set from "Anonymous" <sip:anonymous@anonymous.invalid>
@set identity_header
@set contact <sip:{ue}:{ue_server}>;{instance};{icsi}
