@set ue_client 6401
@set ue_server 6400
@set net_client 5101
@set net_server 5100
@set sec_agree
Require: sec-agree
Proxy-Require: sec-agree
Security-Verify: {server_list}
