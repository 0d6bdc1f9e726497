/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "command/first_pass/first_pass.h"

#include "command/first_pass/pcapng.h"
#include "command/first_pass/selection.h"

#define FRAMES_BETWEEN_CHECKS 4096
#define LARGE_EXCERPT_BYTES ((gint64)256 << 20)

/* A large excerpt that holds most of the capture would fill the disk and save little time. */
static bool is_worthless(const PcapngWriter *writer, guint32 left_out, guint32 count)
{
    return writer->frame_bytes > LARGE_EXCERPT_BYTES && left_out < count / 2;
}

static ExcerptResult copy_frames(CaptureFile *file, Selection *selection, PcapngWriter *writer,
                                 Progress *progress, GCancellable *cancellable)
{
    Frame frame;
    ReadResult result;
    Choice choice = CHOICE_KEEP;
    guint32 count = 0;
    guint32 left_out = 0;
    while ((result = capture_file_read(file, &frame)) == READ_FRAME) {
        choice = selection_choose(selection, &frame, ++count);
        if (choice == CHOICE_READ_ALL)
            return EXCERPT_NONE;
        if (choice == CHOICE_KEEP)
            pcapng_write(writer, &frame, count);
        else
            left_out++;
        if (count % FRAMES_BETWEEN_CHECKS)
            continue;
        progress_set(progress, capture_file_position(file));
        if (g_cancellable_is_cancelled(cancellable) || is_worthless(writer, left_out, count))
            return EXCERPT_NONE;
    }
    if (result == READ_OTHER || !left_out)
        return EXCERPT_NONE;
    /* The last frame says when the capture ends. */
    if (choice == CHOICE_LEAVE_OUT)
        pcapng_write(writer, &frame, count);
    return result == READ_END ? EXCERPT_WRITTEN : EXCERPT_CUT_SHORT;
}

static ExcerptResult read_once(const char *capture, const char *excerpt, Endpoints *endpoints,
                               Progress *progress, GCancellable *cancellable)
{
    g_autoptr(CaptureFile) file = capture_file_open(capture);
    PcapngWriter writer;
    Selection selection;
    if (!file || !pcapng_open(&writer, excerpt))
        return EXCERPT_NONE;
    selection_init(&selection, endpoints);
    ExcerptResult result = copy_frames(file, &selection, &writer, progress, cancellable);
    selection_clear(&selection);
    return pcapng_close(&writer) ? result : EXCERPT_NONE;
}

ExcerptResult first_pass(const char *capture, const char *excerpt, Endpoints *endpoints,
                         Progress *progress, GCancellable *cancellable)
{
    ExcerptResult result = read_once(capture, excerpt, endpoints, progress, cancellable);
    /* SIP on an unusual port shows only after its stream has begun. */
    if (result != EXCERPT_NONE && endpoints_missed(endpoints))
        result = read_once(capture, excerpt, endpoints, progress, cancellable);
    return result;
}

void first_pass_take_need(Endpoints *endpoints, Slice line)
{
    Endpoint endpoint = {0};
    if (!ip_parse(slice_cut_word(&line), &endpoint.ip))
        return;
    endpoint.port = (guint16)slice_to_uint(slice_cut_word(&line), 0);
    endpoints_need(endpoints, &endpoint, slice_to_uint(slice_cut_word(&line), 0));
}
