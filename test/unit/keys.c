/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "unit.h"

#include "context/milenage.h"

/* Test sets of TS 35.208 4.3. `plain_autn` is SQN, AMF and f1; `res_ak` is f2, f5 and padding. */
static const struct {
    const char *k, *rand, *op, *opc, *plain_autn, *res_ak, *ck, *ik;
} SETS[] = {
    {"465b5ce8b199b49faa5f0a2ee238a6bc", "23553cbe9637a89d218ae64dae47bf35",
     "cdc202d5123e20f62b6d676ac72cb318", "cd63cb71954a9f4e48a5994e37a02baf",
     "ff9bb4d0b607 b9b9 4a9ffac354dfafb3", "a54211d5e3ba50bf aa689c648370 0000",
     "b40ba9a3c58b2a05bbf0d987b21bf8cb", "f769bcd751044604127672711c6d3441"},
    {"0396eb317b6d1c36f19c1c84cd6ffd16", "c00d603103dcee52c4478119494202e8",
     "ff53bade17df5d4e793073ce9d7579fa", "53c15671c60a4b731c55b4a441c0bde2",
     "fd8eef40df7d af17 5df5b31807e258b0", "d3a628ed988620f0 c47783995f72 0000",
     "58c433ff7a7082acd424220f2b67c556", "21a8c1f929702adb3e738488b9f5c5da"},
    {"fec86ba6eb707ed08905757b1bb44b8f", "9f7c8d021accf4db213ccff0c7f71a6a",
     "dbc59adcb6f9a0ef735477b7fadf8374", "1006020f0a478bf6b699f15c062e42b3",
     "9d0277595ffc 725c 9cabc3e99baf7281", "8011c48c0c214ed2 33484dc2136b 0000",
     "5dbdbb2954e8f3cde665b046179a5098", "59a92d3b476a0443487055cf88b2307b"},
};

static Block block(const char *digits)
{
    Block result;
    g_assert_true(block_from_hex(slice_of(digits), &result));
    return result;
}

static void assert_starts(const guint8 *bytes, size_t length, const char *digits)
{
    Block expected = block(digits);
    g_assert_cmpmem(bytes, length, expected.bytes, length);
}

static void test_published_vectors(void)
{
    for (size_t i = 0; i < G_N_ELEMENTS(SETS); i++) {
        Usim usim = {block(SETS[i].k), milenage_opc(block(SETS[i].k), block(SETS[i].op))};
        Block autn = block(SETS[i].plain_autn);
        Block res_ak = block(SETS[i].res_ak);
        AkaResult result;
        for (guint j = 0; j < RES_LENGTH; j++)
            autn.bytes[j] ^= res_ak.bytes[RES_LENGTH + j];
        assert_starts(usim.opc.bytes, BLOCK_LENGTH, SETS[i].opc);
        g_assert_true(milenage_answer(&usim, block(SETS[i].rand), autn, &result));
        assert_starts(result.res, RES_LENGTH, SETS[i].res_ak);
        assert_starts(result.ck.bytes, BLOCK_LENGTH, SETS[i].ck);
        assert_starts(result.ik.bytes, BLOCK_LENGTH, SETS[i].ik);
        autn.bytes[0] ^= 1;
        g_assert_false(milenage_answer(&usim, block(SETS[i].rand), autn, &result));
    }
}

void add_key_tests(void)
{
    g_test_add_func("/keys/milenage", test_published_vectors);
}
