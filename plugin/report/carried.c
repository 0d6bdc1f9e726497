/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/carried.h"

#include "base/text.h"
#include "content/control.h"
#include "content/imei.h"

#define RECENT_STEP_DEGREES (100 / MSD_MAS_PER_DEGREE)

typedef struct {
    const Mask *mask;
    Arena *arena;
    Carried carried;
    CarriedLocation *last_location;
    CarriedMsd *last_msd;
} Reader;

static const char *quote(const Reader *reader, Slice text)
{
    return text.len ? mask_sentence(reader->mask, text_show(reader->arena, text)) : NULL;
}

static void add_location(Reader *reader, CarriedLocation location)
{
    CarriedLocation *last = reader->last_location;
    /* An INVITE that is sent again after a challenge, or a refresh, brings nothing new. */
    if (last && strcmp(last->text, location.text) == 0)
        return;
    reader->last_location = arena_array(reader->arena, CarriedLocation, 1);
    *reader->last_location = location;
    *(last ? &last->next : &reader->carried.locations) = reader->last_location;
}

static void read_location(Reader *reader, const Location *location, guint32 frame)
{
    const Shape *shape = location->shape;
    Arena *arena = reader->arena;
    CarriedLocation shown = {
        .frame = frame,
        .text = location_summary(arena, location),
        .kind = shape ? shape->name : "Civic",
        .method = quote(reader, location->method),
    };
    if (reader->mask->is_on) {
        const char *place =
            shape && shape->has_position ? position_show(arena, shape->position) : shown.text;
        shown.text = arena_printf(arena, "%s %s", shape ? shape->name : "Civic address",
                                  stand_in_for(arena, STAND_IN_TEXT, slice_of(place)));
    } else {
        shown.shape = shape && shape->has_position ? shape : NULL;
        shown.civic = location->civic;
    }
    add_location(reader, shown);
}

static void read_locations(Reader *reader, Content *content, guint32 frame)
{
    bool has_any = false;
    for (const LocationPart *part = content_locations(content); part; part = part->next) {
        for (const Location *location = part->pidf->locations; location; location = location->next)
            read_location(reader, location, frame);
        has_any |= part->pidf->locations != NULL;
    }
    FOR_EACH_VALUE (item, sip_values(content->message->headers[HEADER_GEOLOCATION])) {
        Slice uri = sip_name_addr(item.value).uri;
        if (!uri.len || slice_starts(uri, "cid:"))
            continue;
        const char *shown =
            reader->mask->is_on ? mask_value(reader->mask, STAND_IN_TEXT, uri) : quote(reader, uri);
        add_location(reader, (CarriedLocation){
                                 .frame = frame,
                                 .text = arena_printf(reader->arena, "By reference: %s", shown),
                                 .kind = "Reference"});
        has_any = true;
    }
    if (!has_any && content_has_location(content))
        add_location(reader, (CarriedLocation){.frame = frame,
                                               .text = "Announced, but none can be read",
                                               .kind = "Unreadable"});
}

/* Each recent position is given relative to the one after it. */
static void read_track(CarriedMsd *shown)
{
    const Msd *msd = shown->msd;
    shown->track_length = msd_position(msd, &shown->track[0]);
    for (guint i = 0; i + 1 == shown->track_length && i < G_N_ELEMENTS(msd->recent) &&
                      msd->spans[MSD_RECENT_1 + i].ptr;
         i++)
        shown->track[shown->track_length++] = (Position){
            shown->track[i].latitude + msd->recent[i].latitude * RECENT_STEP_DEGREES,
            shown->track[i].longitude + msd->recent[i].longitude * RECENT_STEP_DEGREES, 0};
}

static const char *describe_msd(const Reader *reader, const CarriedMsd *shown)
{
    const Msd *msd = shown->msd;
    GString *text = g_string_new(NULL);
    g_string_printf(text, "No. %u, %s%s, %s, VIN %s, ", msd->identifier,
                    msd->automatic ? "automatic" : "manual", msd->test_call ? " test call" : "",
                    msd_vehicle_type_name(msd), shown->vin);
    if (shown->track_length)
        g_string_append_printf(text, "%s%s",
                               mask_value(reader->mask, STAND_IN_TEXT,
                                          slice_of(position_show(reader->arena, shown->track[0]))),
                               msd->position_trusted ? "" : " (low confidence)");
    else
        g_string_append(text, "position unknown");
    if (msd->direction != MSD_UNKNOWN_OCTET)
        g_string_append_printf(text, ", heading %u deg", msd->direction * 2);
    if (shown->has_occupants)
        g_string_append_printf(text, ", %u occupant%s", msd->occupants,
                               text_plural(msd->occupants));
    if (shown->time)
        g_string_append_printf(text, ", at %s", shown->time);
    return arena_adopt(reader->arena, text);
}

static const char *show_time(Arena *arena, guint32 seconds)
{
    g_autoptr(GDateTime) time = seconds ? g_date_time_new_from_unix_utc(seconds) : NULL;
    g_autofree char *text = time ? g_date_time_format_iso8601(time) : NULL;
    return text ? arena_copy(arena, slice_of(text)) : NULL;
}

static void read_msd(Reader *reader, Content *content, const Record *record)
{
    const Msd *msd = content_msd(content);
    if (!msd)
        return;
    CarriedMsd *shown = arena_array(reader->arena, CarriedMsd, 1);
    *shown = (CarriedMsd){.frame = record->frame,
                          .msd = msd,
                          .content_id = mime_part_id(content_msd_part(content)),
                          .cseq = content->message->cseq,
                          .method = content->message->method};
    if (msd->error) {
        shown->text = arena_printf(reader->arena, "%s%s",
                                   mask_sentence(reader->mask, msd_summary(reader->arena, msd)),
                                   record->line ? "; the log may have changed its bytes" : "");
    } else {
        shown->vin = mask_value(reader->mask, STAND_IN_TEXT, slice_of(msd->vin));
        shown->time = show_time(reader->arena, msd->timestamp);
        shown->has_occupants = msd->spans[MSD_OCCUPANTS].ptr && msd->occupants != MSD_UNKNOWN_OCTET;
        read_track(shown);
        shown->text = describe_msd(reader, shown);
        shown->track_length *= !reader->mask->is_on;
    }
    *(reader->last_msd ? &reader->last_msd->next : &reader->carried.msds) = shown;
    reader->last_msd = shown;
}

static void read_invite(Reader *reader, Content *content)
{
    Carried *carried = &reader->carried;
    const Cell *cell = content_cell(content);
    Imei imei = imei_parse(sip_instance_id(content->message->contact.params));
    carried->has_invite = true;
    carried->urn = quote(reader, content->message->request_uri);
    carried->access = quote(reader, cell->type);
    carried->cell = mask_value(reader->mask, STAND_IN_TEXT, cell->identity);
    carried->imei =
        mask_value(reader->mask, STAND_IN_TEXT, slice_of(imei.valid ? imei.digits : ""));
    if (!reader->mask->is_on)
        carried->parts = *cell;
}

/* An MSD is answered before the next one is asked for, so only the last can be meant. */
static void read_answer(Reader *reader, Content *content, guint32 frame)
{
    const SipMessage *message = content->message;
    CarriedMsd *msd = reader->last_msd;
    Control control = control_read(reader->arena, content_body(content));
    if (control.has_ack && slice_equal(control.ack_ref, msd->content_id)) {
        bool received =
            slice_is(control.ack_received, "true") || slice_is(control.ack_received, "1");
        msd->acknowledgement = received ? ACK_RECEIVED : ACK_NOT_RECEIVED;
        msd->answer_frame = frame;
    } else if (!msd->answer_frame && message->status >= 200 && message->cseq == msd->cseq &&
               message->method == msd->method) {
        bool delivered = sip_status_is_success(message->status);
        msd->acknowledgement =
            msd->method == METHOD_INVITE ? ACK_MISSING : (delivered ? ACK_DELIVERED : ACK_REFUSED);
        msd->answer_frame = frame;
    }
}

static void read_entry(Reader *reader, const Results *results, const Tapped *entry, bool from_ue)
{
    SipMessage message;
    Content content = {.arena = reader->arena, .message = &message};
    guint32 frame = entry->record->frame;
    if (!from_ue && !reader->last_msd)
        return;
    Slice text = results_text(results, entry);
    text.ptr = arena_copy(reader->arena, text);
    if (!sip_message_parse(reader->arena, text, FRAMING_WHOLE, &message))
        return;
    if (!from_ue) {
        read_answer(reader, &content, frame);
        return;
    }
    if (message.method == METHOD_INVITE && !message.status && !reader->carried.has_invite)
        read_invite(reader, &content);
    read_locations(reader, &content, frame);
    read_msd(reader, &content, entry->record);
}

Carried carried_by_call(const Results *results, const Attempt *call)
{
    Reader reader = {.mask = &results->mask, .arena = results->mask.arena};
    guint32 last_frame = 0;
    for (guint i = 0; call->kind == ATTEMPT_CALL && i < call->row_count; i++) {
        const AttemptRow *row = &call->rows[i];
        if (!row->title || row->is_copy || row->is_beside || row->frame == last_frame)
            continue;
        last_frame = row->frame;
        FOR_EACH_TAPPED (entry, results, row->frame) {
            if (entry->record->kind == RECORD_JUDGED || entry->record->kind == RECORD_CONTEXT)
                read_entry(&reader, results, entry, row->from_ue);
        }
    }
    if (!reader.carried.urn)
        reader.carried.urn = mask_sentence(reader.mask, call->target);
    return reader.carried;
}

Carried carried_by_message(const Results *results, const Tapped *entry)
{
    Reader reader = {.mask = &results->mask, .arena = results->mask.arena};
    read_entry(&reader, results, entry, true);
    return reader.carried;
}

static const struct {
    const char *name;
    const char *text;
} ACKNOWLEDGEMENTS[] = {
    [ACK_UNANSWERED] = {"unanswered", "no answer seen"},
    [ACK_RECEIVED] = {"received", "acknowledged as received in"},
    [ACK_NOT_RECEIVED] = {"not received", "acknowledged as not received in"},
    [ACK_MISSING] = {"missing", "not acknowledged by the final response in"},
    [ACK_DELIVERED] = {"delivered", "delivered, with a 2xx in"},
    [ACK_REFUSED] = {"refused", "refused in"},
};

const char *acknowledgement_name(Acknowledgement acknowledgement)
{
    return ACKNOWLEDGEMENTS[acknowledgement].name;
}

static const char *describe_access(const Carried *carried, Arena *arena)
{
    const Cell *cell = &carried->parts;
    guint64 area = 0;
    guint64 id = 0;
    if (!carried->cell)
        return carried->access;
    if (!cell->decoded || !slice_to_number(cell->area, 16, &area) ||
        !slice_to_number(cell->cell, 16, &id))
        return arena_printf(arena, "%s, %s", carried->access, carried->cell);
    return arena_printf(
        arena, "%s, %s (MCC %s, MNC %s, area %" G_GUINT64_FORMAT ", cell %" G_GUINT64_FORMAT ")",
        carried->access, carried->cell, arena_copy(arena, cell->mcc), arena_copy(arena, cell->mnc),
        area, id);
}

void carried_describe(const Carried *carried, Arena *arena, GString *out,
                      void (*write)(GString *out, const char *label, const char *text))
{
    if (carried->urn)
        write(out, slice_starts(slice_of(carried->urn), "urn:") ? "URN" : "Target", carried->urn);
    if (carried->access)
        write(out, "Access", describe_access(carried, arena));
    if (carried->imei)
        write(out, "IMEI", carried->imei);
    for (const CarriedLocation *location = carried->locations; location; location = location->next)
        write(out, "Location",
              arena_printf(arena, "%s (frame %u)", location->text, location->frame));
    for (const CarriedMsd *msd = carried->msds; msd; msd = msd->next)
        write(out, "MSD",
              arena_printf(arena, "%s (frame %u); %s%s", msd->text, msd->frame,
                           ACKNOWLEDGEMENTS[msd->acknowledgement].text,
                           msd->answer_frame ? arena_printf(arena, " frame %u", msd->answer_frame)
                                             : ""));
}
