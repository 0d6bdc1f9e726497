@include undetected-pass.sip
@replace UPDATE {ue}:6400> => {ue}:5060>
