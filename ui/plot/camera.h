// Which part of outcome space or of the weights to show. It is a function of the step alone.
#pragma once

#include "plot/ranges.h"
#include "plot/snapshot.h"

Ranges camera_on_outcomes(const Snapshot *snapshot);
// For a solid, all of which is to be seen.
Ranges camera_on_body(const Snapshot *snapshot);
Ranges camera_on_side(const Snapshot *snapshot, const Blend *blend);
Ranges camera_on_weights(const Snapshot *snapshot);
