/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "engine/expression.h"

#include "base/limits.h"
#include "base/text.h"

/* The binary operators, from the weakest. */
typedef enum {
    OPERATOR_COMMA,
    OPERATOR_OR,
    OPERATOR_AND,
    OPERATOR_NOT,
    OPERAND,
    OPERAND_OPTIONAL
} Operator;

struct Expression {
    Operator kind;
    Fact fact;
    const Expression *left;
    const Expression *right;
};

typedef struct {
    Arena *arena;
    Table table;
    Slice rest;
    guint terms;
    const char *error;
} Parser;

static const Expression *parse_binary(Parser *parser, Operator level);

static Slice peek(const Parser *parser)
{
    Slice text = slice_trim(parser->rest);
    size_t length = 0;
    if (slice_starts(text, "(o)"))
        return slice_take(text, 3);
    while (length < text.len && (g_ascii_isalnum(text.ptr[length]) || text.ptr[length] == '-'))
        length++;
    return slice_take(text, MAX(length, 1));
}

static void advance(Parser *parser)
{
    parser->rest = slice_skip(slice_trim(parser->rest), peek(parser).len);
}

static bool take(Parser *parser, const char *token)
{
    if (parser->error || !slice_is(peek(parser), token))
        return false;
    advance(parser);
    return true;
}

static void expected(Parser *parser, const char *what)
{
    Slice rest = slice_trim(parser->rest);
    if (!parser->error)
        parser->error = rest.len ? arena_printf(parser->arena, "expected %s before \"%s\"", what,
                                                text_show(parser->arena, rest))
                                 : arena_printf(parser->arena, "expected %s at the end", what);
}

static const Expression *node(Parser *parser, Expression value)
{
    Expression *expression = arena_array(parser->arena, Expression, 1);
    *expression = value;
    return expression;
}

static const Expression *parse_operand(Parser *parser)
{
    if (++parser->terms > LIMIT_EXPRESSION_NODES) {
        parser->error = "it has more than " G_STRINGIFY(LIMIT_EXPRESSION_NODES) " terms";
        return NULL;
    }
    if (take(parser, "NOT"))
        return node(parser, (Expression){.kind = OPERATOR_NOT, .left = parse_operand(parser)});
    if (take(parser, "(")) {
        const Expression *inner = parse_binary(parser, OPERATOR_COMMA);
        if (!take(parser, ")"))
            expected(parser, "\")\"");
        return inner;
    }
    Slice name = peek(parser);
    Fact fact = table_fact(parser->table, name);
    if (!name.len || !g_ascii_isalnum(name.ptr[0]) || slice_is(name, "AND") || slice_is(name, "OR"))
        expected(parser, "a condition");
    else if (!fact && !parser->error)
        parser->error =
            arena_printf(parser->arena, "unknown condition \"%s\"", text_show(parser->arena, name));
    advance(parser);
    return node(parser, (Expression){.kind = take(parser, "(o)") ? OPERAND_OPTIONAL : OPERAND,
                                     .fact = fact});
}

static const Expression *parse_binary(Parser *parser, Operator level)
{
    static const char *const TOKENS[] = {",", "OR", "AND"};
    if (level > OPERATOR_AND)
        return parse_operand(parser);
    const Expression *left = parse_binary(parser, level + 1);
    while (take(parser, TOKENS[level]))
        left = node(
            parser,
            (Expression){.kind = level, .left = left, .right = parse_binary(parser, level + 1)});
    return left;
}

const Expression *expression_parse(Arena *arena, Table table, Slice text, const char **error)
{
    Parser parser = {.arena = arena, .table = table, .rest = text};
    const Expression *expression = parse_binary(&parser, OPERATOR_COMMA);
    if (slice_trim(parser.rest).len)
        expected(&parser, "AND, OR or a comma");
    *error = parser.error;
    return parser.error ? NULL : expression;
}

Truth expression_evaluate(const Expression *expression, const Conditions *conditions,
                          bool header_present)
{
    if (expression->kind >= OPERAND)
        return expression->kind == OPERAND || header_present
                   ? conditions->of[expression->fact].truth
                   : TRUTH_NO;
    Truth left = expression_evaluate(expression->left, conditions, header_present);
    if (expression->kind == OPERATOR_NOT)
        return TRUTH_YES - left;
    Truth decisive = expression->kind == OPERATOR_AND ? TRUTH_NO : TRUTH_YES;
    if (left == decisive)
        return left;
    Truth right = expression_evaluate(expression->right, conditions, header_present);
    return decisive == TRUTH_NO ? MIN(left, right) : MAX(left, right);
}

bool expression_mentions(const Expression *expression, Fact fact)
{
    return expression && (expression->fact == fact || expression_mentions(expression->left, fact) ||
                          expression_mentions(expression->right, fact));
}
