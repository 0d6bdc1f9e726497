# The nonce, the response and the keys are those of test set 1 in TS 35.208.
@include register.sip
@include unprotected.sip
@set nonce I1U8vpY3qJ0hiuZNrke/NVXzKLQ1d7m5Sp/6w1Tfr7M=
@set client_list ipsec-3gpp;alg=hmac-sha-1-96;ealg={cipher};prot=esp;mod=trans;spi-c={spi}01;spi-s={spi}02;port-c=6401;port-s=6400
@set server_list ipsec-3gpp;q=0.9;alg=hmac-sha-1-96;ealg={cipher};spi-c={spi}03;spi-s={spi}04;port-c=5101;port-s=5100, ipsec-3gpp;q=0.7;alg=hmac-md5-96;ealg={cipher};spi-c={spi}03;spi-s={spi}04;port-c=5101;port-s=5100
@set digest Digest username="{private_identity}", realm="{domain}", uri="sip:{domain}"
@set cseq 1
@send {leg}REGISTER {up}
{register}
Require: sec-agree
Proxy-Require: sec-agree
Security-Client: {client_list}
Authorization: {digest}, nonce="", response=""
Content-Length: 0
@send {leg}401 {down}
SIP/2.0 401 Unauthorized
{register_via}
{register_ids}
WWW-Authenticate: Digest realm="{domain}", nonce="{nonce}", algorithm=AKAv1-MD5, qop="auth", opaque="5ccc"{keys}
Security-Server: {server_list}
Content-Length: 0
@include protected.sip
@set cseq 2
@send {leg}REGISTER-2 {up}
{register}
{sec_agree}
Security-Client: {client_list}
Authorization: {digest}, nonce="{nonce}", opaque="5ccc", qop=auth, cnonce="0a4f113b", nc=00000001, response="402ab8df9f3a4d63a9f47c2f90e02938", algorithm=AKAv1-MD5
P-Access-Network-Info: {access}
Content-Length: 0
@send {leg}200-REGISTER {down}
{register_accepted}
