/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "command/capture_file.h"

#include <wireshark.h>
#include <ws_version.h>

#include <wiretap/wtap.h>
#include <wsutil/filesystem.h>
#include <wsutil/privileges.h>
#include <wsutil/wslog.h>

#define BEFORE_4_6 (WIRESHARK_VERSION_MAJOR == 4 && WIRESHARK_VERSION_MINOR < 6)
#define USUAL_FRAME_BYTES 2048

typedef struct {
    wtap_rec record;
#if BEFORE_4_6
    Buffer data;
#endif
} Slot;

struct CaptureFile {
    wtap *reader;
    Slot slots[2];
    guint turn;
};

/* libwiretap gives its callback no argument of ours. */
static _Thread_local bool has_secrets;

void capture_files_init(const char *program)
{
    ws_log_set_level(LOG_LEVEL_CRITICAL);
    init_process_policies();
#if BEFORE_4_6
    g_free(configuration_init(program, NULL));
#else
    g_free(configuration_init(program));
#endif
    wtap_init(false);
}

static wtap *open_reader(const char *path, int *error)
{
    /* Some of the formats that are tried keep their state in static variables. */
    static GMutex mutex;
    g_autofree char *detail = NULL;
    g_mutex_lock(&mutex);
    wtap *reader = wtap_open_offline(path, WTAP_TYPE_AUTO, error, &detail, false);
    g_mutex_unlock(&mutex);
    return reader;
}

static bool format_is_among(wtap *reader, const char *const *names)
{
    const char *name = wtap_file_type_subtype_name(wtap_file_type_subtype(reader));
    return name && g_strv_contains(names, name);
}

bool capture_file_is(const char *path)
{
    /* Wireshark opens these too, to show a picture's or a document's structure. */
    static const char *const DOCUMENTS[] = {"json", "mime", "mp4", "mpeg", "rfc7468", NULL};
    int error = 0;
    wtap *reader = open_reader(path, &error);
    if (!reader)
        return error < 0 && error != WTAP_ERR_FILE_UNKNOWN_FORMAT;
    bool is_document = format_is_among(reader, DOCUMENTS);
    wtap_close(reader);
    return !is_document;
}

static void on_secrets(guint32 type _U_, const void *secrets _U_, guint size _U_)
{
    has_secrets = true;
}

CaptureFile *capture_file_open(const char *path)
{
    static const char *const FORMATS[] = {"pcap", "nsecpcap", "pcapng", NULL};
    int error = 0;
    wtap *reader = open_reader(path, &error);
    if (reader && !format_is_among(reader, FORMATS))
        g_clear_pointer(&reader, wtap_close);
    if (!reader)
        return NULL;

    CaptureFile *file = g_new0(CaptureFile, 1);
    file->reader = reader;
    has_secrets = false;
    wtap_set_cb_new_secrets(reader, on_secrets);
    for (Slot *slot = file->slots; slot < file->slots + 2; slot++) {
#if BEFORE_4_6
        wtap_rec_init(&slot->record);
        ws_buffer_init(&slot->data, USUAL_FRAME_BYTES);
#else
        wtap_rec_init(&slot->record, USUAL_FRAME_BYTES);
#endif
    }
    return file;
}

void capture_file_close(CaptureFile *file)
{
    for (Slot *slot = file->slots; slot < file->slots + 2; slot++) {
        wtap_rec_cleanup(&slot->record);
#if BEFORE_4_6
        ws_buffer_free(&slot->data);
#endif
    }
    wtap_close(file->reader);
    g_free(file);
}

/* The record's bytes, or NULL with the error set. */
static Buffer *read_record(wtap *reader, Slot *slot, int *error)
{
    g_autofree char *detail = NULL;
    gint64 offset = 0;
    wtap_rec_reset(&slot->record);
#if BEFORE_4_6
    ws_buffer_clean(&slot->data);
    return wtap_read(reader, &slot->record, &slot->data, error, &detail, &offset) ? &slot->data
                                                                                  : NULL;
#else
    return wtap_read(reader, &slot->record, error, &detail, &offset) ? &slot->record.data : NULL;
#endif
}

static int link_type_of(int encapsulation)
{
    switch (encapsulation) {
    case WTAP_ENCAP_ETHERNET:
        return LINK_ETHERNET;
    case WTAP_ENCAP_SLL:
        return LINK_LINUX_COOKED;
    case WTAP_ENCAP_SLL2:
        return LINK_LINUX_COOKED_2;
    case WTAP_ENCAP_RAW_IP:
        return LINK_RAW;
    case WTAP_ENCAP_RAW_IP4:
        return LINK_IPV4;
    case WTAP_ENCAP_RAW_IP6:
        return LINK_IPV6;
    case WTAP_ENCAP_NULL:
        return LINK_LOOPBACK;
    case WTAP_ENCAP_LOOP:
        return LINK_OPENBSD_LOOPBACK;
    default:
        return -1;
    }
}

ReadResult capture_file_read(CaptureFile *file, Frame *frame)
{
    Slot *slot = &file->slots[file->turn ^= 1];
    const wtap_rec *record = &slot->record;
    const wtap_packet_header *header = &record->rec_header.packet_header;
    int error = 0;
    Buffer *data = read_record(file->reader, slot, &error);
    if (!data)
        return !error ? READ_END : error == WTAP_ERR_SHORT_READ ? READ_CUT_SHORT : READ_OTHER;
    if (has_secrets || record->rec_type != REC_TYPE_PACKET ||
        !(record->presence_flags & WTAP_HAS_TS) || (guint64)record->ts.secs > G_MAXUINT32 ||
        (guint)record->ts.nsecs >= 1000000000)
        return READ_OTHER;
    int link_type = link_type_of(header->pkt_encap);
    if (link_type < 0)
        return READ_OTHER;

    *frame = (Frame){
        .bytes = {(const char *)ws_buffer_start_ptr(data), header->caplen},
        .wire_length = header->len,
        .link_type = (guint16)link_type,
        .nanoseconds = (guint64)record->ts.secs * 1000000000 + (guint)record->ts.nsecs,
    };
    guint32 flags = 0;
    if (record->block && wtap_block_get_uint32_option_value(record->block, OPT_PKT_FLAGS, &flags) ==
                             WTAP_OPTTYPE_SUCCESS)
        frame->flags = flags;
    return READ_FRAME;
}

gint64 capture_file_position(CaptureFile *file)
{
    return wtap_read_so_far(file->reader);
}
