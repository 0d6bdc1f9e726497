@set ue_client 5060
@set ue_server 5060
@set net_client 5060
@set net_server 5060
@set sec_agree
