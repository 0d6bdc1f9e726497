@include a6-pass.sip
@replace INVITE ;rport =>
@replace INVITE -064000-0> => -064000-0;svn=01>
