@include a7-pass.sip
@replace INVITE spi-s=1004 => spi-s=1005
