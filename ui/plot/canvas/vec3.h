// Points, segments and polygons in two or three dimensions. Flat ones have z = 0.
#pragma once

#include "base/array.h"

#include <stdbool.h>

typedef struct {
    double x, y, z;
} Vec3;

typedef ARRAY(Vec3) Vec3s;

// a + factor * b
static inline Vec3 vec3_add(Vec3 a, double factor, Vec3 b)
{
    return (Vec3){a.x + factor * b.x, a.y + factor * b.y, a.z + factor * b.z};
}

static inline Vec3 vec3_scale(double factor, Vec3 a)
{
    return vec3_add((Vec3){0}, factor, a);
}

static inline Vec3 vec3_between(Vec3 a, Vec3 b, double share)
{
    return vec3_add(a, share, vec3_add(b, -1, a));
}

static inline double vec3_dot(Vec3 a, Vec3 b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline Vec3 vec3_cross(Vec3 a, Vec3 b)
{
    return (Vec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

// The unit vector of axis 0, 1 or 2.
static inline Vec3 vec3_unit(int axis)
{
    return (Vec3){axis == 0, axis == 1, axis == 2};
}

static inline double vec3_part(Vec3 a, int axis)
{
    return vec3_dot(a, vec3_unit(axis));
}

// Moves each coordinate down by `times` places, so that any plane of axes can become x and y.
static inline Vec3 vec3_roll(Vec3 a, int times)
{
    for (int i = 0; i < times; i++)
        a = (Vec3){a.y, a.z, a.x};
    return a;
}

// Mirrors the unit cube along the axes where `signs` is negative. It is its own inverse.
static inline Vec3 vec3_turn(Vec3 a, Vec3 signs)
{
    return (Vec3){signs.x < 0 ? 1 - a.x : a.x, signs.y < 0 ? 1 - a.y : a.y,
                  signs.z < 0 ? 1 - a.z : a.z};
}

// False for NaN.
static inline bool vec3_in_cube(Vec3 a)
{
    return a.x >= 0 && a.x <= 1 && a.y >= 0 && a.y <= 1 && a.z >= 0 && a.z <= 1;
}

// Whether it is finite, and small enough for products of coordinates to be so too.
bool vec3_is_sane(Vec3 a);
// The nearest point of the unit cube.
Vec3 vec3_clamp(Vec3 a);
// Scaled so that its largest component has size 1; not sane if it is zero.
Vec3 vec3_direction(Vec3 a);

// Shortens a segment to its part in the unit cube. False if there is none.
bool segment_clip(Vec3 *from, Vec3 *to);
// In x and y; positive if the corners go anticlockwise.
double polygon_area(const Vec3s *polygon);
// Keeps the part of a polygon where normal . point <= limit.
void polygon_cut(Vec3s *polygon, Vec3 normal, double limit);
// Keeps the part in the unit cube, or nothing if a corner is not sane.
void polygon_clip(Vec3s *polygon);
// Replaces points by their convex hull in x and y, anticlockwise. Those not sane are dropped.
void polygon_hull(Vec3s *points);
// Extends a hull past the unit square along x and along y, by the signs in `way`.
void polygon_extend(Vec3s *hull, Vec3 way);
// The section of the unit cube by a plane. The caller frees it.
Vec3s cube_section(Vec3 through, Vec3 normal);
