@include a7-location-pass.sip
@replace INVITE Geolocation-Routing: yes => Geolocation-Routing: no
@replace INVITE {ue}:6400;branch => {ue}:6401;branch
@replace ACK {ue}:6400;branch => {ue}:6401;branch
@replace BYE {ue}:6400;branch => {ue}:6401;branch
@replace INVITE -064000-0> => -064000-7>
