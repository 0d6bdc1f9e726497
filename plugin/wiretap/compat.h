/* SPDX-License-Identifier: GPL-2.0-or-later */
/* libwiretap's headers, and every difference between its versions that a file reader meets. */
#ifndef IMSCONF_WIRETAP_COMPAT_H
#define IMSCONF_WIRETAP_COMPAT_H

#include <wireshark.h>
#include <ws_version.h>

#include <wiretap/wtap.h>

#define WIRETAP_AT_LEAST(major, minor)                                                             \
    (WIRESHARK_VERSION_MAJOR * 100 + WIRESHARK_VERSION_MINOR >= (major)*100 + (minor))

#if WIRETAP_AT_LEAST(4, 4)
#include <wsutil/plugins.h>
typedef bool ReadResult;
#else
typedef gboolean ReadResult;
#endif

/* From 4.6 on, the record holds its own bytes. */
#if WIRETAP_AT_LEAST(4, 6)
#define RECORD_PARAMETERS wtap_rec *rec
#define RECORD_ARGUMENTS rec
#define RECORD_BUFFER (&rec->data)
#else
#define RECORD_PARAMETERS wtap_rec *rec, Buffer *buffer
#define RECORD_ARGUMENTS rec, buffer
#define RECORD_BUFFER buffer
static inline void wtap_setup_packet_rec(wtap_rec *rec, int encap)
{
    rec->rec_type = REC_TYPE_PACKET;
    rec->rec_header.packet_header.pkt_encap = encap;
}
#endif

#if __has_include(<wiretap/wtap_module.h>)
#include <wiretap/file_wrappers.h>
#include <wiretap/wtap_module.h>
#else
/* A reader must fill in this structure, but Wireshark installs its header only from late in 4.6.
 * These are its first members. The reader checks their places before it writes to any. */
struct wtap {
    FILE_T fh;
    FILE_T random_fh;
    ReadResult ispipe;
    int file_type_subtype;
    unsigned snapshot_length;
    void *not_used[WIRETAP_AT_LEAST(4, 6) ? 9 : WIRETAP_AT_LEAST(4, 2) ? 7 : 5];
    char *pathname;
    void *priv;
    void *wslua_data;
    ReadResult (*subtype_read)(wtap *, RECORD_PARAMETERS, int *, char **, gint64 *);
    ReadResult (*subtype_seek_read)(wtap *, gint64, RECORD_PARAMETERS, int *, char **);
    void (*subtype_sequential_close)(wtap *);
    void (*subtype_close)(wtap *);
    int file_encap;
    int file_tsprec;
};

WS_DLL_PUBLIC void wtap_add_generated_idb(wtap *wth);

/* file_wrappers.h is installed, but in 4.0 a header that it includes is not. */
WS_DLL_PUBLIC gint64 file_seek(FILE_T stream, gint64 offset, int whence, int *err);
WS_DLL_PUBLIC int file_read(void *buf, unsigned int count, FILE_T file);
WS_DLL_PUBLIC int file_error(FILE_T fh, char **err_info);
#endif

#endif
