/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "log/stamp.h"

#include "log/grammar.h"

#define DAY SECONDS(24 * 60 * 60)
#define BYTES_SEARCHED 512
#define DATE_BYTES 24

static Slice cut_digits(Slice *rest)
{
    size_t length = 0;
    while (length < rest->len && g_ascii_isdigit(rest->ptr[length]))
        length++;
    Slice digits = slice_take(*rest, length);
    *rest = slice_skip(*rest, length);
    return digits;
}

static bool cut_sign(Slice *rest, const char *signs)
{
    bool is_there =
        rest->len > 1 && log_is_one_of(rest->ptr[0], signs) && g_ascii_isdigit(rest->ptr[1]);
    *rest = slice_skip(*rest, is_there);
    return is_there;
}

static void add_fraction(Stamp *stamp, Slice digits)
{
    Time unit = G_USEC_PER_SEC;
    for (size_t i = 0; i < digits.len && unit > 1; i++) {
        unit /= 10;
        stamp->time += (digits.ptr[i] - '0') * unit;
    }
    stamp->has_fraction = digits.len > 0;
}

static guint month_named(Slice word)
{
    static const char NAMES[] = "janfebmaraprmayjunjulaugsepoctnovdec";
    for (guint month = 0; month < 12; month++) {
        if (slice_equal_caseless(word, (Slice){NAMES + (size_t)3 * month, 3}))
            return month + 1;
    }
    return 0;
}

/* The date's parts in any order. Without a month's name the month comes first, unless it cannot or
 * dots follow the day. */
static void add_date(Stamp *stamp, Slice before)
{
    guint year = 0, month = 0, numbers[2] = {0}, count = 0;
    bool is_day_first = false;
    for (size_t end = before.len; end && !(year && count + (month > 0) == 2);) {
        size_t start = end;
        while (start && g_ascii_isalnum(before.ptr[start - 1]))
            start--;
        Slice word = slice_between(before.ptr + start, before.ptr + end);
        word.len -= word.len == 3 && word.ptr[2] == 'T';
        guint value = slice_to_uint(word, 0);
        if (!word.len && !log_is_one_of(before.ptr[end - 1], " -/.,:_"))
            break;
        if (word.len == 4 && value >= 1970 && value < 2100 && !year) {
            year = value;
            is_day_first = !count && start && before.ptr[start - 1] == '.';
        } else if (word.len <= 2 && value && count + (month > 0) < 2) {
            numbers[count++] = value;
        } else if (month_named(word) && !month && count < 2) {
            month = month_named(word);
        } else if (word.len) {
            break;
        }
        end = word.len ? start : end - 1;
    }
    is_day_first |= numbers[1] > 12;
    guint day = month || !is_day_first ? numbers[0] : numbers[1];
    month = month ? month : numbers[!is_day_first];
    if (!day || day > 31 || !month || month > 12)
        return;
    GDate first, epoch;
    g_date_clear(&first, 1);
    g_date_clear(&epoch, 1);
    g_date_set_dmy(&first, 1, (GDateMonth)month, (GDateYear)(year ? year : 1970));
    g_date_set_dmy(&epoch, 1, G_DATE_JANUARY, 1970);
    stamp->time += (g_date_days_between(&epoch, &first) + (Time)day - 1) * DAY;
    stamp->has_date = true;
    stamp->has_year = year > 0;
}

/* Hours, minutes and seconds, but no part of an IPv6 or MAC address. */
static bool read_clock(Slice before, Slice rest, Stamp *stamp)
{
    Slice hours = cut_digits(&rest);
    Slice minutes = cut_sign(&rest, ":") ? cut_digits(&rest) : SLICE_NONE;
    Slice seconds = cut_sign(&rest, ":") ? cut_digits(&rest) : SLICE_NONE;
    guint hour = slice_to_uint(hours, 0);
    if (hours.len > 2 || minutes.len != 2 || seconds.len != 2 || hour > 23 ||
        slice_to_uint(minutes, 0) > 59 || slice_to_uint(seconds, 0) > 60)
        return false;
    bool has_colon = slice_starts(rest, ":");
    Slice fraction = cut_sign(&rest, ".,:") ? cut_digits(&rest) : SLICE_NONE;
    if (has_colon && fraction.len && fraction.len < 3)
        return false;
    if (slice_starts(rest, " AM") || slice_starts(rest, " PM"))
        hour = hour % 12 + (slice_starts(rest, " PM") ? 12 : 0);
    *stamp = (Stamp){
        .time = SECONDS(hour * 3600 + slice_to_uint(minutes, 0) * 60 + slice_to_uint(seconds, 0))};
    add_fraction(stamp, fraction);
    add_date(stamp, slice_skip(before, before.len > DATE_BYTES ? before.len - DATE_BYTES : 0));
    return true;
}

/* Seconds since 1970 or since the start. Only their place or a name tells them from other numbers.
 */
static bool read_count(Slice before, Slice rest, Stamp *stamp)
{
    enum { EPOCH_DIGITS = 10 };
    while (before.len && !g_ascii_isalnum(before.ptr[before.len - 1]))
        before.len--;
    Slice whole = cut_digits(&rest);
    Slice fraction = cut_sign(&rest, ".") ? cut_digits(&rest) : SLICE_NONE;
    bool is_epoch = whole.len >= EPOCH_DIGITS && (whole.len - EPOCH_DIGITS) % 3 == 0 &&
                    whole.len < 20 && whole.ptr[0] == '1';
    bool is_placed = !before.len || log_ends_with(before, "time") || log_ends_with(before, "ts") ||
                     log_ends_with(before, "stamp") ||
                     (is_epoch && log_ends_with(before, "seconds"));
    if (!is_placed || cut_sign(&rest, ".") ||
        !(is_epoch || (whole.len < EPOCH_DIGITS && fraction.len >= 3)))
        return false;
    *stamp = (Stamp){SECONDS(slice_to_uint(slice_take(whole, EPOCH_DIGITS), 0)), true, true, false};
    add_fraction(stamp, whole.len > EPOCH_DIGITS ? slice_skip(whole, EPOCH_DIGITS) : fraction);
    return true;
}

/* ISO 8601 without its signs, as 20260105T100000.25 or 20260105100000. */
static bool read_compact(Slice rest, Stamp *stamp)
{
    enum { DATE = 8, CLOCK = 6 };
    Slice date = cut_digits(&rest);
    Slice clock =
        date.len == DATE && cut_sign(&rest, "T_-") ? cut_digits(&rest) : slice_skip(date, DATE);
    if (clock.len != CLOCK || !slice_starts(date, "20"))
        return false;
    Slice fraction = cut_sign(&rest, ".,") ? cut_digits(&rest) : slice_take(rest, 0);
    char day[sizeof "2026-01-05 "], time[sizeof "10:00:00"];
    g_snprintf(day, sizeof day, "%.4s-%.2s-%.2s ", date.ptr, date.ptr + 4, date.ptr + 6);
    g_snprintf(time, sizeof time, "%.2s:%.2s:%.2s", clock.ptr, clock.ptr + 2, clock.ptr + 4);
    Stamp found;
    if (!read_clock(slice_of(day), slice_of(time), &found) || !found.has_date)
        return false;
    *stamp = found;
    add_fraction(stamp, fraction);
    return true;
}

/* A clock is believed before a small number with a fraction, which may only count the records. */
static bool find_within(Slice line, size_t reach, Stamp *stamp)
{
    bool has_count = false;
    for (size_t i = 0; i < MIN(line.len, reach); i++) {
        if (!g_ascii_isdigit(line.ptr[i]) ||
            (i && g_ascii_isalnum(line.ptr[i - 1]) && line.ptr[i - 1] != 'T'))
            continue;
        Slice before = slice_take(line, i);
        Slice rest = slice_take(slice_skip(line, i), BYTES_SEARCHED);
        /* Apache puts a colon between the year and the hour. */
        bool is_in_address = log_ends_with(before, ":") && i > 1 &&
                             (g_ascii_isxdigit(line.ptr[i - 2]) || line.ptr[i - 2] == ':') &&
                             !(i > 5 && line.ptr[i - 6] == '/');
        if (!is_in_address && read_clock(before, rest, stamp))
            return true;
        if (!slice_find_char(before, ' ') && read_compact(rest, stamp))
            return true;
        has_count = has_count || read_count(before, rest, stamp);
        if (has_count && stamp->time > 365 * DAY)
            return true;
    }
    return has_count;
}

bool stamp_find(Slice line, Stamp *stamp)
{
    return find_within(line, BYTES_SEARCHED, stamp);
}

/* Coordinates also begin a line with a number and a fraction, but hold no letters. */
bool stamp_leads(Slice line)
{
    enum { REACH = 24 };
    Stamp stamp;
    if (!line.len || line.ptr[0] == '<' || log_is_sdp_line(line) || log_is_common_header(line) ||
        log_find(line, "</") || !find_within(line, REACH, &stamp))
        return false;
    for (size_t i = 1; i < line.len; i++) {
        if (g_ascii_isalpha(line.ptr[i]) && g_ascii_isalpha(line.ptr[i - 1]))
            return true;
    }
    return false;
}

Time stamp_after(const Stamp *stamp, Time previous)
{
    Time period = stamp->has_date ? 365 * DAY : DAY;
    Time behind = previous - stamp->time;
    return stamp->has_year || behind < period / 2
               ? stamp->time
               : stamp->time + (behind + period / 2) / period * period;
}
