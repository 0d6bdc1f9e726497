/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "sip/mime.h"

#include "base/limits.h"
#include "base/text.h"
#include "sip/encoding.h"
#include "sip/uri.h"

#define ZLIB_CONST
#include <zlib.h>

#define MAX_BOUNDARY_LENGTH 70

typedef struct {
    Arena *arena;
    MimeBody body;
    MimePart **link;
    guint count;
} Parser;

typedef struct {
    Slice before; /* up to the line end that belongs to the delimiter */
    Slice after;
    bool found;
    bool closing;
} Delimiter;

static void add_entity(Parser *parser, const MimePart *entity, guint depth);

static void note_problem(Parser *parser, Slice span, const char *problem)
{
    if (!parser->body.problem) {
        parser->body.problem = problem;
        parser->body.problem_span = span;
    }
}

static Delimiter find_delimiter(Slice text, Slice boundary)
{
    const char *end = slice_end(text);
    for (const char *at = text.ptr; (at = find_or_end(at, end, '-')) < end; at++) {
        if (at > text.ptr && at[-1] != '\n')
            continue;
        Slice rest = slice_between(at, end);
        Slice line = slice_cut_line(&rest);
        if (!slice_starts(line, "--") ||
            !slice_equal(slice_take(slice_skip(line, 2), boundary.len), boundary))
            continue;
        Slice tail = slice_trim(slice_skip(line, 2 + boundary.len));
        if (tail.len && !slice_is(tail, "--"))
            continue;
        Slice before = slice_between(text.ptr, line.ptr);
        before.len -= before.len > 0;
        before.len -= before.len > 0 && before.ptr[before.len - 1] == '\r';
        return (Delimiter){before, rest, true, tail.len > 0};
    }
    return (Delimiter){.before = text};
}

static void add_part(Parser *parser, Slice text, guint depth)
{
    MimePart part = {0};
    Slice encoding = SLICE_NONE;
    Slice rest = text;
    while (rest.len) {
        SipHeader header;
        Slice line_start = rest;
        if (!sip_header_cut(&rest, &header)) {
            if (header.line.len) {
                note_problem(parser, header.line,
                             "no empty line follows the headers of a body part");
                rest = line_start;
            }
            break;
        }
        part.headers = slice_between(text.ptr, slice_end(header.line));
        if (header.id == HEADER_CONTENT_TYPE)
            part.content_type = header.value;
        else if (header.id == HEADER_CONTENT_ID)
            part.content_id = header.value;
        else if (header.id == HEADER_CONTENT_DISPOSITION)
            part.disposition = header.value;
        else if (slice_is(header.name, TRANSFER_ENCODING_HEADER))
            encoding = header.value;
    }
    part.bytes = encoding_undo_transfer(parser->arena, rest.ptr ? rest : slice_skip(text, text.len),
                                        encoding);
    add_entity(parser, &part, depth);
}

static void split_multipart(Parser *parser, const MimePart *entity, guint depth)
{
    Arena *arena = parser->arena;
    Slice boundary = sip_param(sip_params_of(entity->content_type), "boundary").value;
    Delimiter delimiter = find_delimiter(entity->bytes, boundary);
    if (!boundary.len || !delimiter.found) {
        Slice rest = slice_trim(entity->bytes);
        Slice first_line = slice_cut_line(&rest);
        parser->body.unreadable = true;
        if (boundary.len)
            note_problem(
                parser, first_line,
                arena_printf(
                    arena,
                    "the boundary \"%s\" of Content-Type is not in the body, which begins \"%s\"",
                    text_show(arena, boundary), text_show(arena, first_line)));
        else if (depth > 1) /* the Content-Type row reports this for the message itself */
            note_problem(parser, entity->content_type, "a nested multipart has no boundary");
        return;
    }
    if (boundary.len > MAX_BOUNDARY_LENGTH)
        note_problem(parser, boundary, "the boundary is longer than 70 characters");

    while (delimiter.found && !delimiter.closing && !parser->body.limit) {
        delimiter = find_delimiter(delimiter.after, boundary);
        add_part(parser, delimiter.before, depth);
    }
    if (!delimiter.found)
        note_problem(parser, entity->bytes,
                     arena_printf(arena, "the closing boundary \"--%s--\" is missing",
                                  text_show(arena, boundary)));
}

/* A binary type has no character set, whatever its parameters say. */
static Slice in_utf8(Arena *arena, const MimePart *part)
{
    Slice charset = sip_param(sip_params_of(part->content_type), "charset").value;
    Slice type = part->content_type;
    bool is_text = charset.len && (slice_mentions(type, "xml") || slice_starts(type, "text/"));
    return is_text ? encoding_to_utf8(arena, part->bytes, charset) : part->bytes;
}

static void add_entity(Parser *parser, const MimePart *entity, guint depth)
{
    Slice subtype = entity->content_type;
    if (++parser->count > LIMIT_PARTS) {
        parser->body.limit = G_STRINGIFY(LIMIT_PARTS) " body parts";
    } else if (!slice_is(slice_trim(slice_cut(&subtype, '/')), "multipart")) {
        *parser->link = arena_array(parser->arena, MimePart, 1);
        **parser->link = *entity;
        (*parser->link)->bytes = in_utf8(parser->arena, entity);
        parser->link = &(*parser->link)->next;
    } else if (depth >= LIMIT_NESTING) {
        parser->body.limit = G_STRINGIFY(LIMIT_NESTING) " levels of nested multiparts";
    } else {
        split_multipart(parser, entity, depth + 1);
    }
}

static bool inflate_body(Parser *parser, Slice *bytes)
{
    enum { GZIP_OR_ZLIB = MAX_WBITS + 32 };
    g_autofree guint8 *buffer = g_malloc(LIMIT_MESSAGE_BYTES);
    z_stream stream = {.next_in = (const guint8 *)bytes->ptr,
                       .avail_in = (uInt)bytes->len,
                       .next_out = buffer,
                       .avail_out = LIMIT_MESSAGE_BYTES};
    int result = inflateInit2(&stream, GZIP_OR_ZLIB);
    if (result == Z_OK)
        result = inflate(&stream, Z_FINISH);
    inflateEnd(&stream);

    if (result == Z_STREAM_END) {
        Slice inflated = {(const char *)buffer, stream.total_out};
        *bytes = (Slice){arena_copy(parser->arena, inflated), inflated.len};
    } else if (stream.avail_out == 0) {
        parser->body.limit = G_STRINGIFY(LIMIT_MESSAGE_BYTES) " bytes in an unpacked body";
    } else {
        note_problem(parser, *bytes, "the body cannot be unpacked as Content-Encoding says");
    }
    return result == Z_STREAM_END;
}

MimeBody mime_parse(Arena *arena, const SipMessage *message)
{
    Parser parser = {.arena = arena};
    const SipHeader *encoding = message->headers[HEADER_CONTENT_ENCODING];
    MimePart whole = {
        .content_type = sip_header_value(message->headers[HEADER_CONTENT_TYPE]),
        .content_id = sip_header_value(message->headers[HEADER_CONTENT_ID]),
        .disposition = sip_header_value(message->headers[HEADER_CONTENT_DISPOSITION]),
        .bytes = message->body,
    };
    parser.link = &parser.body.parts;
    if (!whole.bytes.len)
        return (MimeBody){0};

    bool packed = sip_has_token(encoding, "gzip") || sip_has_token(encoding, "deflate");
    bool readable = !packed || inflate_body(&parser, &whole.bytes);
    whole.bytes = encoding_undo_transfer(
        arena, whole.bytes,
        sip_header_value(sip_message_header_named(arena, message, TRANSFER_ENCODING_HEADER)));
    bool mislabelled = !whole.content_type.len || (slice_starts(slice_trim(whole.bytes), "--") &&
                                                   !slice_starts(whole.content_type, "multipart"));
    if (readable && !mislabelled)
        add_entity(&parser, &whole, 0);
    else
        parser.body.unreadable = true;
    return parser.body;
}

bool mime_type_is(Slice content_type, const char *type)
{
    return slice_is(content_type, type) || sip_has_token(&(SipHeader){.value = content_type}, type);
}

const MimePart *mime_find(const MimePart *part, const char *type)
{
    while (part && !mime_type_is(part->content_type, type))
        part = part->next;
    return part;
}

Slice mime_part_id(const MimePart *part)
{
    return slice_starts(part->content_id, "<") ? sip_name_addr(part->content_id).uri
                                               : part->content_id;
}

bool mime_part_is_named(const MimePart *part, Slice cid_url)
{
    return slice_starts(cid_url, "cid:") && slice_starts(part->content_id, "<") &&
           sip_unescaped_equal(slice_skip(cid_url, strlen("cid:")), mime_part_id(part), false, "");
}
