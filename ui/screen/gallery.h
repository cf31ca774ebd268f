// Choosing one of the bundled examples or lessons.
#pragma once

#include "screen/state.h"

void gallery_open(Gallery *gallery, Shelf shelf);
void gallery_close(Gallery *gallery);
// Moves the choice, or turns to the other shelf. False for a key that does neither.
bool gallery_move(Gallery *gallery, int key);
