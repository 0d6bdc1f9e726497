# The MSD goes out as hex text, and the answering centre cannot read it.
@include ecall-manual-pass.sip
@replace INVITE {hex 03241012034732d38722098a1c000000002096553f1008a5827d0838370902d8020a8020a020} => 03241012034732d38722098a1c000000002096553f1008a5827d0838370902d8020a8020a020
@replace 200 received="true" => received="false"
