// Every tolerance, named for its meaning and with its reason. Two that share a value but not a
// meaning stay apart.
#pragma once

#include <float.h>

// ---- Rounding ----

// The relative error of one operation on doubles, and of one on long doubles, at most.
static const double UNIT_ROUNDING = DBL_EPSILON / 2;
static const double FINE_ROUNDING = (double)LDBL_EPSILON / 2;
// A double stands for a short decimal or a simple fraction this near to it, relatively. That allows
// for a few operations on the model's data.
static const double READING_WINDOW = 2 * DBL_EPSILON;
// A component of an exact vector with a larger relative error is worked out in rationals. Below it,
// bounds of the first order hold, and the doubles can steer the simplex method.
static const double ROUGH_COMPONENT = 1e-6;
// What computing the same value in another way may change, as a share of it.
static const double RECOMPUTED_VALUE = 1e-9;
// Below this, the error of a product may itself underflow.
static const double LEAST_SAFE_PRODUCT = 1e-290;
// Stands in for a divisor that may be 0.
static const double LEAST_DIVISOR = 1e-300;

// ---- Functions and proofs of their shape ----

// Exponents this close are equal: three thirds need not add up to one.
static const double EXPONENT_SLACK = 1e-12;
// A dent must be this deep, as a share of the function's terms. A shallower one could come from
// the rounding of the model's data.
static const double LEAST_DENT_DEPTH = 1e-9;
// A goal may fall by this share of its size between an outcome's attained end and its proved one.
// It is well under any accuracy that a run can reach.
static const double NEGLIGIBLE_GOAL_FALL = 1e-7;
// An eigenvalue this far below zero, once the diagonal is scaled to 1, is put down to rounding.
static const double EIGENVALUE_ROUNDING = 1e-9;
// One linear form is a multiple of another if their ratios differ only by a division's rounding.
static const double SAME_COEFFICIENT_RATIO = 1e-15;
// A Hessian that curves less than this the wrong way leads to no dent that counts.
static const double LEAST_BEND = 1e-6;
// A normal with only this share left outside the span of the others adds no direction.
static const double DEPENDENT_NORMAL = 1e-9;
// The least value of a linear form is 0 if its terms have cancelled to this share.
static const double LEAST_VALUE_ROUNDING = 1e-12;
// A factor with no proved positive bound reaches 0 if it falls to this share of its typical value.
static const double VANISHING_FACTOR = 1e-8;
// As a share of its size: an argument this near the edge of its domain is on it, to a solver.
static const double DOMAIN_EDGE = 1e-7;
// The share of the way to another end at which an end's surroundings are tried: far above that.
static const double STEP_FROM_END = 1e-4;

// ---- Geometry ----

// As a share of the ranges: what rounding may do to the picture of an exact polytope. A gap that is
// not exactly 0 is stated as at least this.
static const double CHART_ROUNDING = 1e-14;
// The same for a numerical solver's planes. They are too noisy to meet in a common point, so only
// rounding counts.
static const double SOLVER_PLANE_ROUNDING = 1e-14;
// As a share of the ranges: a numerical solver's point that is no farther beyond the hull is one
// that the hull already has.
static const double LEAST_HULL_GAIN = 1e-7;
// A smaller share of a numerical solver's normal may be its noise on a zero.
static const double LEAST_EFFICIENT_WEIGHT = 1e-7;
// A vertex's distance is drawn again once it has shrunk by this share.
static const double WORTH_REDRAWING = 1e-6;

// ---- Linear programs ----

// GLPK squares coefficients when it prices, so they must stay far from overflow and underflow. So
// must the products of a few outcomes.
static const double LP_LARGEST = 1e100;
static const double LP_SMALLEST = 1e-100;
// GLPK's tolerances, in the order in which they are tried. Only the later two may call a set empty.
static const double LP_TIGHT = 1e-10;
static const double LP_USUAL = 1e-9;
static const double LP_LOOSE = 1e-7;
// A solution that misses a row by this share of its terms comes from a nearly singular basis.
static const double LP_ROW_MISS = 1e-6;
// The share of a scaled dual that counts, beside the costs, as the size of the rounding in a bound.
static const double LP_DUAL_PRESSURE = 1e-4;
// A column whose bounds are smaller than this is scaled by them.
static const double LP_SMALL_REACH = 1e-2;
// A scaled multiplier below this does not hold its constraint in place.
static const double LP_LEAST_MULTIPLIER = 1e-8;

// A pivot of a sparse column has at least this share of its largest entry, which limits growth.
static const double SPARSE_PIVOT_SHARE = 0.1;
// The relative error that each product with the tail of a split double adds to a sum.
static const double TAIL_ROUNDING = 0x1p-77;

// The margin of a polytope in doubles stops growing here, or coarse data would lose real vertices.
static const double WIDEST_MARGIN = 1e-8;
// Edges of a simplex whose lengths differ by less than this share are tied, and the first is taken.
static const double TIED_LENGTHS = 1e-9;
// In the enumeration of a feasible set's vertices, a scaled number below this is a rounded zero.
static const double ENUMERATION_ZERO = 1e-9;

// These three only steer pivots in doubles, whose result is checked. An entry this small beside the
// largest of its column is no pivot; ratios this close are tied; and a slope this small beside the
// steepest so far waits for fresh reduced costs.
static const double LEAST_PIVOT = 1e-11;
static const double TIED_RATIO = 1e-13;
static const double LEAST_SLOPE = 1e-9;
// The error bounds of a basis hold while its inverse in doubles has a smaller relative error.
static const double MOST_SOLVE_INACCURACY = 1e-3;
// Bounds or ranges that conflict by this share of their terms do so by the rounding of the model's
// data.
static const double STATED_ROUNDING = 1e-14;
// An outcome or a variable whose relative error may be larger is worked out in rationals.
static const double OUTCOME_ACCURACY = 1e-12;
static const double DECISION_ACCURACY = 1e-9;
// An outcome that is the same at every end may have any small range. Distances count it at this
// share of a likely one, which can only overstate them.
static const double FLAT_OUTCOME_SHARE = 1e-6;

// ---- Curved subproblems ----

// What rounding does to a sum of some dozens of terms, as a share of their sizes.
static const double LAST_DIGITS = 2e-14;
// How far a point may lie outside a constraint, as a share of that constraint's scale.
static const double FEASIBILITY = 1e-9;
// A miss this small is rounding, however roughly that scale was estimated.
static const double PLAINLY_FEASIBLE = 1e-13;
// A proved miss this large is a conflict, however roughly the scales were estimated.
static const double CLEAR_CONFLICT = 1e-4;
// Near x = 0 a row's terms have no size, so this share of its coefficients stands in for it.
static const double LEAST_ROW_SIZE = 1e-3;
// How much of a function's scale the rounding of its value may be, for a point to count.
static const double MOST_ROUNDING = 1e-6;
// Between a subproblem's value and its bound, scaled: needs no more work; is good enough on the
// answer's own scale not to be solved again; is the widest that is still accepted.
static const double GAP_CLOSED = 2e-8;
static const double GAP_SHARP = 1e-7;
static const double GAP_ACCEPTED = 1e-5;
// An outcome's own scale replaces its unit once it is this much smaller. Newton's method has about
// that many digits to spare.
static const double FAR_SMALLER = 1e-3;
// Nor is it ever under this share of the outcome's value, which has no more digits to give.
static const double LEAST_OWN_SCALE = 1e-5;
// A variable under this share of its size is 0 but for the barrier, and gives no outcome a scale.
static const double UNUSED_VARIABLE = 1e-7;
// The weight of a second stage against the first. Trade-offs steeper than its inverse, in the
// outcomes' own scales, are taken for vertical.
static const double SECOND_STAGE_WEIGHT = 1e-6;
// The gap of a second stage, as a share of that weight, at which it has made a point efficient.
static const double SECOND_STAGE_GAP = 2e-4;
// A slope that should be 0 never is. Under this, in scaled units, it may count as rounding...
static const double LEVEL_SLOPE = 1e-9;
// ...if its terms have cancelled to this share of themselves, or its variable has no bound.
static const double CANCELLED_SLOPE = 1e-4;
// Scaled multipliers: one that plainly holds the answer, and what a barrier leaves of a zero.
static const double CLEAR_MULTIPLIER = 1e-3;
static const double TRACE_MULTIPLIER = 1e-6;
// Scaled room in a constraint: plainly idle, and what a barrier leaves of none.
static const double CLEAR_ROOM = 1e-3;
static const double NEARLY_ACTIVE = 1e-6;
// Outcomes that differ by less than this share of their scale at the ends do not conflict.
static const double NO_CONFLICT = 1e-8;
// A value under this share of its outcome's scale is written as 0.
static const double SHOWN_AS_ZERO = 1e-10;
// In polishing: the damping per unit of residual, and the give of an active row per unit of
// curvature. Each leaves half the digits to what it is added to.
static const double POLISH_DAMPING = 1e-3;
static const double POLISH_SOFTNESS = 1e-7;
// Tangents this far apart, in sizes, enclose a smooth minimum to about its square.
static const double NEARBY_TANGENT = 1e-4;
// A variable this near its bound, in sizes, is reported as held by it.
static const double REPORTED_AT_BOUND = 1e-5;

// ---- Scales of variables and outcomes ----

// Bounds this close, relatively, differ by the rounding of the rows that gave them, and are one.
static const double FIXED_WIDTH = 1e-13;
// Magnitudes under the first, or under the second's share of the largest, are a solver's zeros.
static const double LEAST_MAGNITUDE = 1e-6;
static const double NEGLIGIBLE_MAGNITUDE = 1e-4;
// A value that is mostly an offset still has this share of itself as its size, for its rounding.
static const double LEAST_SIZE_OF_OFFSET = 1e-4;
// The pull of every size towards 1, which settles those that no term speaks of.
static const double SIZE_FIT_ANCHOR = 1e-6;
// An outcome's unit is at least this share of its spread, or its gradient would swamp the others.
static const double LEAST_UNIT = 1e-6;
// A product needs its factors only relatively, so their ranges and units are at least these shares
// of their values.
static const double LEAST_FACTOR_RANGE = 1e-7;
static const double LEAST_FACTOR_UNIT = 1e-3;

// ---- Newton's method and SLSQP, in scaled units ----

// A gap and a residual that need no more steps; and those that do once progress has stopped, which
// rounding then explains. A fine subproblem's gap is magnified before it is compared.
static const double NEWTON_SOLVED = 1e-10;
static const double NEWTON_STALLED = 1e-9;
static const double FINE_NEWTON_STALLED = 1e-8;
// A step may raise the residual, or the merit, by this share, since rounding alone can.
static const double RESIDUAL_CREEP = 1e-6;
static const double MERIT_ROUNDING = 1e-13;
// A step aims at no less than this share of the gap, and leaves between these shares of the room to
// a wall. Any less would jam the next step.
static const double LEAST_CENTRING = 1e-4;
static const double LEAST_KEPT_ROOM = 1e-4;
static const double MOST_KEPT_ROOM = 1e-2;
// A start with less than this share of the wanted room to a wall is moved, and a row with less than
// this slack is given more, or the first steps would be tiny.
static const double ON_THE_WALL = 1e-3;
static const double LEAST_FIRST_SLACK = 1e-4;
// Stiffer rows would drown the curvature along them in rounding.
static const double LEAST_SOFTNESS = 1e-10;
// Under this gap the system is so ill-conditioned that a step is worth refining.
static const double GAP_WORTH_REFINING = 1e-4;
// Smaller room and multipliers are tried as exact zeros, and kept if the gap stays this small.
static const double SNAPPED_ROOM = 1e-10;
static const double SNAPPED_MULTIPLIER = 1e-9;
static const double GAP_AFTER_SNAPPING = 3e-9;
// An answer is unique if the curvature passes the first; or if the constraints with less room than
// the second leave no direction free, by pivots that pass the third. Each is well above rounding.
static const double STRICT_CURVATURE = 1e-8;
static const double PINNING_ROOM = 1e-7;
static const double PINNING_PIVOT = 1e-10;
// SLSQP fails on dependent equalities. One with this little left outside the others' span is one.
static const double DEPENDENT_ROW = 1e-10;
// SLSQP's own tests, set under FEASIBILITY and GAP_CLOSED so that it does not stop short of them.
static const double SQP_ROW_MISS = 1e-10;
static const double SQP_LEAST_STEP = 1e-10;
static const double SQP_LEAST_GAIN = 1e-12;

// ---- Ratios ----

// A scaled M(w, x, y) that passes the known vertices' by this much shows a vertex to be missing.
static const double NEW_VERTEX_EXCESS = 1e-10;
// An edge this much shorter than the longest is never bisected, so that cells shrink to points.
static const double SHORTEST_BISECTED_EDGE = 1e-3;
// A known vertex gets a row once it is violated by this much, which is less than a new one needs.
static const double KNOWN_VERTEX_EXCESS = 1e-11;
// A scaled ratio, violation or multiplier under this is within the simplex method's tolerance.
static const double RATIO_NOISE = 1e-10;
// What shifting and scaling lose of a ratio model's numbers, as a share of their size.
static const double RATIO_DATA_ROUNDING = 1e-12;
// A bound gives way for that rounding, but by no more than this.
static const double LARGEST_BOUND_MARGIN = 1e-9;
// An outcome or a variable's size under this share of its scale is 0.
static const double RATIO_ZERO = 1e-13;
// A denominator that falls to this share of its coefficients counts as reaching zero.
static const double ZERO_DENOMINATOR = 1e-11;
// A frontier's range under this share of a ratio's spread is no scale to measure by.
static const double FLAT_RATIO_RANGE = 1e-8;
// Dinkelbach's iteration converges superlinearly, so it is taken nearly to rounding.
static const double RATIO_RAY_ACCURACY = 1e-13;
// A least sum of ratios takes branch and bound, and is found to this share of its range.
static const double RATIO_SUM_ACCURACY = 1e-7;
// How far a scaled point may be from efficient, and pass the test.
static const double EFFICIENCY_TEST_SLACK = 2e-12;
// In a cell's bound, a scaled M(w, x, y) or a gain under this is rounding. M falls with the square
// of a cell's size, so this decides how small an eps can be reached.
static const double RIVAL_EXCESS = 1e-13;
// A bound that cannot prune its cell may fall short of the best one by this share of what even that
// lacks. Closer bounds save fewer cells than they cost.
static const double ROUGH_CELL_BOUND = 0.5;
// In a walk over scaled data: a smaller rate is no pivot; a tie between pivots may cost this much
// feasibility; and a flatter slope, as a share of the costs, is rounding.
static const double WALK_LEAST_PIVOT = 1e-11;
static const double WALK_GIVE = 1e-15;
static const double WALK_LEVEL = 1e-13;
// A walk starts afresh once its vertex is this infeasible, or its bound this share of the costs
// below its value.
static const double WALK_DRIFT = 1e-13;
static const double WALK_GAP = 1e-10;
// A smaller scaled multiplier is not worth a line in a report.
static const double LEAST_REPORTED_MULTIPLIER = 1e-9;

// ---- Integer search ----
// The first group only steers the search, whose bounds and points are checked apart from it. Sizes
// are those of a Milp's lines, and costs are of order 1.

// Of a size: how far a basic line may be outside its bounds.
static const double TABLEAU_FEASIBLE = 1e-10;
// Between sizes: a smaller entry is rounding, and no pivot.
static const double TABLEAU_PIVOT = 1e-9;
// Of cost: what a larger pivot may cost in the ratio test.
static const double TABLEAU_TIE = 1e-13;
// Of cost: a tableau that claims more than its multipliers prove, by this much, is made afresh.
static const double TABLEAU_DRIFT = 1e-7;
// Of cost: added to each slope of a tableau that stalls. Far above a tie, and soon undone.
static const double TABLEAU_PERTURBATION = 1e-6;
// A value this near a whole number counts as whole, and is not split on at once.
static const double NEARLY_WHOLE = 1e-6;
// Of a size: a step below this is too small to rely on GLPK's word that a node is infeasible.
static const double DELICATE_STEP = 1e-6;
// The share of an integer column's coefficient that counts in a row with continuous ones.
static const double BIG_M_SHARE = 1e-4;
// Of a size: a tangent must cut this deep, or the tableau would not see it.
static const double LEAST_TANGENT_DEPTH = 3e-10;
// A tangent steeper than the inverse of this, in sizes, would swamp its own column.
static const double STEEPEST_TANGENT = 1e-9;
// Where a curve has no usable tangent, the point retreats inwards by the least share that gives
// one.
static const double TANGENT_RETREATS[] = {0, 1e-12, 1e-9, 1e-6, 1e-4, 1e-2, 0.1, 0.5, 0.9, 0.99, 1};
// Of a diagonal entry: what is left of it in a factorisation, and is only rounding.
static const double NEGLIGIBLE_PIVOT = 1e-12;

// Relative: a few roundings, as when 0.1 * 3 is meant as 3/10.
static const double FRACTION_ROUNDING = 2e-15;
// Of a step: a computed value this near a lattice point stands for that point.
static const double ON_LATTICE = 1e-6;
// Of its continuous terms: how far a point may miss a linear row. Whole terms get no such slack.
static const double WHOLE_POINT_FEASIBLE = 1e-9;
// The same for a curved row, which tangents approach from outside.
static const double TANGENTS_FEASIBLE = 2e-8;
// Of a size: what pivoting leaves of a zero.
static const double PIVOTING_DUST = 1e-12;
// Of its range: two values of an outcome that count as one, if its values are not evenly spaced.
// Each is what the search can still tell apart: for integer variables alone, with continuous ones,
// and with tangents.
static const double DISCRETE_RESOLUTION = 1e-9;
static const double MIXED_RESOLUTION = 1e-7;
static const double CURVED_RESOLUTION = 1e-6;
// Of that resolution: how far a point may miss a limit on an outcome.
static const double LIMIT_MISS_SHARE = 0.05;
// Of its size: the range of an outcome that is the same at every end of the frontier.
static const double FLAT_INTEGER_RANGE = 1e-3;
// Relative: a change of weights that breaks a tie, and that the search still sees.
static const double TIE_BREAKING_TILT = 1e-5;
// Of a zone's depth: a search that proves less than this, and finds nothing, has stalled.
static const double LEAST_PROGRESS = 1e-6;

// ---- Global search ----

// The violation of a row or a limit that a point may have, as a share of its size. Local searches
// reach it on curved equalities, and it is far under any gap.
static const double GLOBAL_FEASIBLE = 1e-9;
// A limit or a value at 0 has no size of its own, so it gets this share of its outcome's range.
static const double GLOBAL_ZERO_LIMIT = 1e-3;
// The gap of an answer for which none is set, as a share of the ranges. The parts around a least
// point multiply as it shrinks.
static const double GLOBAL_ACCURACY = 1e-7;
// A bound on a whole number may pass it by this share without moving on to the next.
static const double GLOBAL_WHOLE_SLACK = 1e-9;
// A cut must be violated by this share of its terms, which is well above the simplex method's own
// tolerance.
static const double GLOBAL_LEAST_CUT = 1e-7;
// A range narrower than this share of its values is mostly rounding, and is not split.
static const double GLOBAL_THINNEST = 1e-14;
// A variable with no bound is searched this far, and what lies beyond must be ruled out at once.
static const double GLOBAL_FARTHEST = 1e12;
// A local search ends at steps this small, in its scaled units.
static const double GLOBAL_LOCAL_STEP = 1e-11;
// The points kept for dropping parts are this share of the ranges apart, or more with more
// outcomes. Every part is compared with all of them.
static const double GLOBAL_SPACING = 5e-3;
// Of the ranges: the accuracy of a least value, and of the other outcomes at it.
static const double GLOBAL_END_GAP = 1e-5, GLOBAL_TIE_GAP = 1e-2;
// With three outcomes the ends need not show the whole range of one. The best point for all the
// others does, if this one still has a small weight.
static const double GLOBAL_SMALL_WEIGHT = 1e-3;
// On a ray every outcome gets this much weight, so that a local search does not end at a point that
// is only weakly efficient.
static const double GLOBAL_TIE_WEIGHT = 1e-5;
// A tangent keeps this share of the range away from an end at which the slope is infinite.
static const double ENVELOPE_END_MARGIN = 1e-4;
// A tangent plane is taken this share of the way to the middle, since an edge may have no gradient.
static const double RELAXED_INWARDS = 1e-6;
// A bound on a logarithm is eased by this, far more than the rounding of slopes on free columns.
static const double LOGARITHM_SLACK = 1e-6;

// ---- Methods and stopping ----

// Where no eps is set. Zones cover a frontier with boxes, whose number grows far faster.
static const double DEFAULT_EPS = 1e-4;
static const double DEFAULT_ZONE_EPS = 1e-2;
// A goal near 0 is measured against this share of how far it reaches to both sides, or of its first
// gap. Much less would make a staircase take many times the steps.
static const double NEAR_ZERO_SHARE = 0.1;
// As shares of the goal's range: how far from 0 the solvers can leave an attained value that is 0,
// and how far rounding can move a proved one.
static const double GOAL_NOISE = 1e-9;
static const double ZERO_BOUND_ROUNDING = 1e-13;
// A point that is feasible to rounding can pass a tight bound by this share of its value.
static const double INCUMBENT_SLACK = 1e-7;
// A chord's bound is found to this share of the gap that eps allows. A larger eps counts as
// CHORD_EPS, so that the bounds still match the paper's digits.
static const double CHORD_ACCURACY = 1e-3;
static const double CHORD_EPS = 1e-5;
// As a share of the ranges: outcomes closer than this cannot be told apart.
static const double SAME_FRONTIER_POINT = 1e-7;
// A step of the staircase that is thinner than this holds nothing that can be shown efficient.
static const double THINNEST_STAIR = 1e-4;
// A global search may be off by this share of the way from its vertex to the nearest point.
static const double POINT_ROUGHNESS = 1e-2;
// A ray between two neighbours moves in each outcome by this share of its vertex's distance, so
// that it cannot run along a face.
static const double LEAST_AIM_SHARE = 1e-3;
// A printed ray keeps this share of a range as its direction, where its vertex is past the corner.
static const double LEAST_CORNER_DISTANCE = 1e-9;
// The same for a triangle that has become flat.
static const double LEAST_DIRECTION = 1e-12;
// A ray shorter than this share of the ranges makes no cut that rounding would keep.
static const double SHORTEST_RAY = 1e-13;
// A hit within this share of the ranges of a triangle's end does not split it.
static const double SAME_TRIANGLE_END = 1e-11;
// The LPs cannot tell the ends of a shorter edge of weights apart.
static const double SHORTEST_WEIGHT_EDGE = 1e-11;
// Below this a weight cannot be told from zero in the efficiency test.
static const double LEAST_DELTA = 1e-8;
// Weights that differ only by rounding are tried once.
static const double SAME_WEIGHT = 1e-14;
// Decisions within this share of each variable's scale are drawn once.
static const double SAME_DRAWN_DECISION = 1e-9;
// A weight of a large model is tried only if it may gain this share of the gap that eps allows.
static const double WORTHWHILE_GAIN = 0.1;
// Goals that differ by this share are tied, and the earlier point stays.
static const double GOAL_TIE = 1e-12;
// Corners whose values under Lemma 3.1 differ by this share are tied, as in the paper's table.
static const double LEMMA_TIE = 1e-9;
// The lemma's bound is doubted once it passes the proved one by this share, which no LP's error
// explains.
static const double LEMMA_EXCESS = 1e-7;

// ---- Checking a run ----

// What a recorded number may be off by, as a share of its size and its range: a solver's tolerance,
// or rounding to seven digits.
static const double VERIFY_SLACK = 2e-6;

// ---- Explore mode, with an ordering cone ----

// What rounding leaves of a product of a cone's rays, which have size 1.
static const double CONE_ROUNDING = 1e-11;
// Two solutions of a cone's LP that are this close, as a share of the ranges, are one point: ten
// times what the simplex method resolves.
static const double CONE_SAME_POINT = 1e-6;
// The step, as a share of a range, over which a rate is measured on a cone's frontier.
static const double CONE_RATE_STEP = 1e-3;

// ---- Explore mode ----

// These are shares of an objective's own scale at the point in question.
// A smaller change is the solver's noise.
static const double NOTICEABLE = 1e-7;
// A point that is farther past a limit is refused. An elastic limit gives way by less.
static const double LIMIT_MISSED = 1e-5;
// The step over which a trade-off is measured: short, but far above the noise.
static const double TRADE_STEP = 1e-4;
// A smaller gain does not make a decision dominated.
static const double LEAST_GAIN = 1e-6;
// A trade of more than this much loss for a unit of gain is a slope of the frontier, and no face.
static const double STEEPEST_TRADE = 1e-7;
// As a share of the size of its terms: a constraint this near its limit is tight, and not broken.
static const double TIGHT_CONSTRAINT = 1e-6;
// Of a range: the gain that counts as a step, on a frontier that is not finitely many points.
static const double LEAST_STRIDE = 2e-3;

// ---- The backdrop ----

// At full detail, as a share of the view: how far a chord may be from the true curve.
static const double CURVE_DEVIATION = 5e-4;
// Points closer than this share of the ranges differ by the solver's noise.
static const double CURVE_RESOLUTION = 1e-8;
// Keeps the height of a straight chord from being 0 / 0.
static const double LEAST_SLANT = 1e-12;
// A hit within this share of a chord's end does not split it, and would be asked for again.
static const double LEAST_CHORD_SPLIT = 1e-3;
// Weights this close give the same point.
static const double SAME_BACKDROP_WEIGHT = 1e-12;

// ---- Numbers on the screen ----

// As a share of the largest beside it: what rounding leaves of a zero, and what one operation does.
static const double SHOWN_ROUNDING = 1e-12;
static const double SHOWN_LAST_DIGIT = 1e-15;
// A variable whose range stays this share of its width from 0 is never written as 0.
static const double CLEAR_OF_ZERO = 1e-9;
// How far a variable may stray on a curved frontier at no visible cost, as a share of its scale.
// That scale is capped at 1, so that a wide range hides no real value.
static const double STRAY_DECISION = 1e-5;
// Where not all variables fit, those under this share of the largest get no row, and no bar.
static const double UNLISTED_VARIABLE = 1e-8;
static const double UNDRAWN_VARIABLE = 1e-9;
// A figure in a step's words, which has six digits, stands for a bound this near to it.
static const double SAME_QUOTED_FIGURE = 1e-5;

// ---- Pictures ----

// An extent under this share of its distance from zero is a solver's noise on a constant.
static const double FLAT_EXTENT = 1e-9;
// The narrowest view, as a share of its distance from zero, that doubles still resolve; and the
// zoom at which the whole picture is far less than a dot.
static const double FINEST_VIEW = 1e-12;
static const double LEAST_ZOOM = 1e-6;
// As shares of the picture: what rounding may put between a point and an edge or a face, and a
// distance that is well clear of that but cannot be seen.
static const double ON_FACE = 1e-6;
static const double NEAR_FACE = 1e-3;
// A row gives way by this share of the picture, so that an equality leaves a line to draw.
static const double DRAWN_ROW_SLACK = 1e-7;
// As a share of the height: a band thinner than this is two lines that coincide.
static const double CLOSED_BAND = 1e-4;
// A corner that spans less area, and a line that rises less, are straight and level but for
// rounding.
static const double STRAIGHT_CORNER = 1e-9;
static const double LEVEL_LINE = 1e-6;
// Keeps the far edges of a viewport inside its last column and row.
static const double HAIR = 1e-6;
// A polygon with less area on paper is a line, which its outline already shows.
static const double LEAST_FILLED_AREA = 1e-4;
