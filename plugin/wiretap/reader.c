/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A wiretap plugin, so that Wireshark opens a text log with SIP as it opens a capture. */
#define WS_BUILD_DLL
#include "wiretap/pdu.h"

#include "base/text.h"
#include "log/grammar.h"

#define CHUNK_BYTES 65536
/* So many of the first bytes tell a text from a binary file. */
#define TEXT_BYTES 64
/* The whole text is read into memory. */
#define MAX_LOG_BYTES ((size_t)G_MAXINT32)

WS_DLL_PUBLIC_DEF const char plugin_version[] = IMSCONF_VERSION;
WS_DLL_PUBLIC_DEF const int plugin_want_major = WIRESHARK_VERSION_MAJOR;
WS_DLL_PUBLIC_DEF const int plugin_want_minor = WIRESHARK_VERSION_MINOR;
WS_DLL_PUBLIC void plugin_register(void);

typedef struct {
    Arena *arena;
    GArray *messages;
    guint next;
} OpenLog;

static int file_type = -1;

/* A record's offset is its index. */
static ReadResult read_at(wtap *wth, gint64 offset, RECORD_PARAMETERS, int *err _U_,
                          char **err_info _U_)
{
    const OpenLog *log = wth->priv;
    if (offset < 0 || offset >= log->messages->len)
        return false;
    pdu_fill_record(&g_array_index(log->messages, LogMessage, offset), rec, RECORD_BUFFER);
    return true;
}

static ReadResult read_next(wtap *wth, RECORD_PARAMETERS, int *err, char **err_info, gint64 *offset)
{
    *offset = ((OpenLog *)wth->priv)->next++;
    return read_at(wth, *offset, RECORD_ARGUMENTS, err, err_info);
}

static void close_log(wtap *wth)
{
    OpenLog *log = wth->priv;
    g_array_unref(log->messages);
    arena_free(log->arena);
}

/* Appends the file's next bytes. False at its end, and after an error. */
static bool read_chunk(wtap *wth, GString *text, size_t size)
{
    size_t had = text->len;
    g_string_set_size(text, had + size);
    int count = file_read(text->str + had, (unsigned)size, wth->fh);
    g_string_truncate(text, had + (size_t)MAX(count, 0));
    return count > 0;
}

/* Passes over the file without keeping it, as most texts that come here are no SIP logs. */
static bool mentions_sip(wtap *wth, GString *text)
{
    enum { OVERLAP = 32 };
    for (bool goes_on = true; goes_on;
         g_string_erase(text, 0, MAX((gssize)text->len - OVERLAP, 0))) {
        goes_on = read_chunk(wth, text, CHUNK_BYTES);
        Slice bytes = {text->str, text->len};
        if (log_find(bytes, "SIP/2.0") || log_find(bytes, "SIP\\"))
            return true;
    }
    return false;
}

static wtap_open_return_val claim(wtap *wth, GString *text, int *err, char **err_info)
{
    OpenLog log = {arena_new(), NULL, 0};
    log.messages = log_read(log.arena, text);
    bool is_as_declared = wth->file_tsprec == WTAP_TSPREC_USEC &&
                          wtap_file_tsprec(wth) == WTAP_TSPREC_USEC && !wth->priv;
    if (!log.messages->len || !is_as_declared) {
        bool has_sip = log.messages->len > 0;
        g_array_unref(log.messages);
        arena_free(log.arena);
        if (!has_sip)
            return WTAP_OPEN_NOT_MINE;
        *err = WTAP_ERR_UNSUPPORTED;
        *err_info = g_strdup("imsconf: the log reader does not fit this version of Wireshark");
        return WTAP_OPEN_ERROR;
    }
    wth->priv = g_memdup2(&log, sizeof log);
    wth->file_type_subtype = file_type;
    wth->file_encap = WTAP_ENCAP_WIRESHARK_UPPER_PDU;
    wth->subtype_read = read_next;
    wth->subtype_seek_read = read_at;
    wth->subtype_close = close_log;
    wtap_add_generated_idb(wth);
    return WTAP_OPEN_MINE;
}

/* `text` has the file's first bytes. A pipe cannot be read twice. */
static wtap_open_return_val open_log(wtap *wth, GString *text, int *err, char **err_info)
{
    if (!wth->ispipe && !text_utf16_encoding((Slice){text->str, text->len})) {
        if (!mentions_sip(wth, text))
            return WTAP_OPEN_NOT_MINE;
        if (file_seek(wth->fh, 0, SEEK_SET, err) < 0)
            return WTAP_OPEN_ERROR;
        g_string_truncate(text, 0);
    }
    while (text->len <= MAX_LOG_BYTES && read_chunk(wth, text, CHUNK_BYTES))
        continue;
    *err = file_error(wth->fh, err_info);
    if (!*err && text->len > MAX_LOG_BYTES) {
        *err = WTAP_ERR_UNSUPPORTED;
        *err_info = g_strdup("imsconf: a log may have 2 GB at most; split it");
    }
    return *err ? WTAP_OPEN_ERROR : claim(wth, text, err, err_info);
}

/* Every binary capture format has control characters in its first bytes. */
static bool begins_as_text(Slice start)
{
    const char *utf16 = text_utf16_encoding(start);
    if (slice_starts(start, "\xff\xfe") || slice_starts(start, "\xfe\xff"))
        return true;
    for (size_t i = 0; i + (utf16 != NULL) < start.len; i += utf16 ? 2 : 1) {
        char c = start.ptr[i];
        if (utf16 && c && start.ptr[i + 1])
            continue;
        if (utf16 && !c)
            c = start.ptr[i + 1];
        if (g_ascii_iscntrl(c) && !g_ascii_isspace(c) && c != '\033')
            return false;
    }
    return start.len > 0;
}

/* Catapult's and 3GPP TS 32.423's traces are captures, though they are text and may show SIP. */
static bool is_text_capture(Slice start)
{
    return slice_starts(start, "Session Transcript") || log_find(start, "traceCollecFile");
}

/* This comes before all other readers, since those for logcat, JSON and XML would take a log. */
static wtap_open_return_val open_text(wtap *wth, int *err, char **err_info)
{
    enum { MAGIC_BYTES = 512 };
    g_autoptr(GString) text = g_string_new(NULL);
    read_chunk(wth, text, TEXT_BYTES);
    if (!begins_as_text((Slice){text->str, text->len}))
        return WTAP_OPEN_NOT_MINE;
    read_chunk(wth, text, MAGIC_BYTES);
    return is_text_capture((Slice){text->str, text->len}) ? WTAP_OPEN_NOT_MINE
                                                          : open_log(wth, text, err, err_info);
}

/* This comes after all other readers, and takes a log that begins with binary bytes. */
static wtap_open_return_val open_binary(wtap *wth, int *err, char **err_info)
{
    g_autoptr(GString) text = g_string_new(NULL);
    read_chunk(wth, text, TEXT_BYTES);
    return begins_as_text((Slice){text->str, text->len}) ? WTAP_OPEN_NOT_MINE
                                                         : open_log(wth, text, err, err_info);
}

static void register_reader(void)
{
    static const struct supported_block_type BLOCKS[] = {
        {WTAP_BLOCK_PACKET, MULTIPLE_BLOCKS_SUPPORTED, NO_OPTIONS_SUPPORTED}};
    static const struct file_type_subtype_info TYPE = {
        .description = "SIP in a text log (imsconf)",
        .name = "imsconf_log",
        .num_supported_blocks = G_N_ELEMENTS(BLOCKS),
        .supported_blocks = BLOCKS,
    };
    /* Readers with an extension that the file lacks are asked last of all. */
    struct open_info first = {"SIP in a text log", OPEN_INFO_MAGIC, open_text, NULL, NULL, NULL};
    struct open_info last = {
        "SIP in a binary log", OPEN_INFO_HEURISTIC, open_binary, "siplog", NULL, NULL};
    if (wtap_has_open_info(first.name))
        return;
    file_type = wtap_register_file_type_subtype(&TYPE);
    wtap_register_open_info(&first, true);
    wtap_register_open_info(&last, false);
}

void plugin_register(void)
{
    static const wtap_plugin PLUGIN = {register_reader};
    wtap_register_plugin(&PLUGIN);
}

#if WIRETAP_AT_LEAST(4, 4)
WS_DLL_PUBLIC uint32_t plugin_describe(void);

uint32_t plugin_describe(void)
{
    return WS_PLUGIN_DESC_FILE_TYPE;
}
#endif
