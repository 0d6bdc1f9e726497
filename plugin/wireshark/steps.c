/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "wireshark/canvas.h"

void draw_test_case(const Canvas *canvas _U_, proto_tree *tree _U_, const Record *record _U_)
{
}
