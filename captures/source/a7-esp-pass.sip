@include parts/lab.sip
@set cipher aes-cbc
@set ck b40ba9a3c58b2a05bbf0d987b21bf8cb
@set ik f769bcd751044604127672711c6d3441
@set keys , ck="{ck}", ik="{ik}"
@protect 6400 {spi}02 {cipher} {ck} {ik}
@protect 5100 {spi}04 {cipher} {ck} {ik}
@include parts/location.sip
@include parts/register-ipsec.sip
@include parts/call.sip
