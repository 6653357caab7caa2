"""Every numerical threshold of the solver. Each is relative to the largest value of its kind."""

import sys

EPSILON = sys.float_info.epsilon  # 2.2e-16: the relative error of one operation is half of this
TINY = 1e-290  # keeps 0/0 from being NaN, and is far below any product of a deck's values

# How good a result must be

CONVERGED = 1e-14  # a correction of some 50 EPSILON is itself mostly round-off
ROUND_OFF = 1e-12  # what a few thousand operations can leave of an exact zero
STALLED = 1e-10  # corrections this small that no longer shrink are round-off, magnified
ACCURATE = 1e-9  # three digits to spare beyond the six that are printed
DOUBTFUL = 1e-6  # the last printed digit may be wrong, so there is a warning
USELESS = 1e-3  # not even slide-rule accuracy, so no numbers are given
SUM_ROUND_OFF = 1e-11  # the same as ROUND_OFF for a sum over up to ten million joints
INVISIBLE = 1e-7  # a change that, beside DOUBTFUL, no printed digit shows
NOISE_MARGIN = 16  # round-off seldom exceeds the largest of three samples of it by more
SLIGHT = 1e-3  # of the softest member's force at the same stretch: the least force that matters
SHARE_OF_LOAD = 1e-4  # a force above this shows in a hand check, so it is never called zero
MOVEMENT_ROUND_OFF = 1e-13  # displacements are refined to CONVERGED, so their noise is below this

# Factorising

# Added to K's diagonal until it factorises: from a few EPSILON, which mends a pivot that round-off
# made negative, to 1, at which no finite K can fail.
SHIFTS = (0.0, 1e-15, 1e-14, 1e-12, 1e-9, 1e-5, 1.0)
MECHANISM_SHIFT = 1e-14  # the least at which a mechanism's pivots stand clear of round-off
GOOD_PIVOT = 0.1  # of an equation's largest term: solving for it costs at most one digit
MILD_CONTRAST = 1e4  # of stiffnesses: it costs four digits, which refinement wins back at once
SINGLE_RANGE = 1e20  # of a stiffness, so that no displacement overflows in single precision
ROUGH_GAP = 0.02  # factors that miss the energy by less still gain two digits a step

# Telling a mechanism from a slender truss

MARGIN = 100  # an effect is real only if it is this many times what round-off could cause
PROBE_IMBALANCE = 1e-5  # a mechanism leaves about 1/sqrt(rows) of the probe unbalanced
STILL = 1e-7  # a mode is found from its squared stretch, so it is good to about sqrt(EPSILON)
SURELY_MOVING = 1e-3  # however coarse the coordinates, a joint that moves this much takes part
SURELY_STIFF = 1e-4  # likewise, a motion that stretches bars this much is no mechanism
KEEPS_ITS_SIZE = 0.01  # let go again, a true mechanism keeps nearly all; round-off keeps none
INDEPENDENT = 1e-4  # of motions that are good to STILL, with room for a thousand times worse
UNDRIVEN = 1e-10  # loads that do less work on a mechanism leave forces ACCURATE
SURELY_DRIVEN = 1e-5  # more work than any error in a slender truss's modes could account for

# Geometry

ROUNDED = 1e-4  # how far coordinates typed to five digits may be from where they were meant
COARSELY_ROUNDED = 1e-3  # the same for three digits
ROUNDING_GROWTH = 10  # each of the bars at a joint adds its own share of that rounding
OUT_OF_PLANE = 1e-2  # radians: no rounding turns a bar this far, unless it is very short
IN_LINE = 2e-3  # radians: the kink that coordinates typed to three decimals can leave
SURELY_SOLID = 1e-4  # a determinant of the nodes' spread above this is over a hundredth thick
ALIGNED = 1e-15  # what a few EPSILON leave of a zero in a unit vector
SAME_DIRECTION = 1e-5  # for a message, which gives directions to three decimals
SHORTEST_NEW_BAR = 1e-3  # of the shortest bar: nodes that are closer were meant to be one
USEFUL_BAR = 0.2  # of the best bar's effect on a mechanism: from here the shorter is preferred

# Where linear theory ends

LARGE_STRAIN = 0.02  # ten times the yield strain of steel
LARGE_ROTATION = 0.1  # radians, where cos is 0.5 % from 1; also of a displacement over the size
SECOND_ORDER = 0.05  # a change in the results that is more than a hand check would forgive
NEAR_BUCKLING = 0.5  # of the load that buckles the truss: any imperfection is then doubled
FAR_FROM_BUCKLING = 5e-3  # a first guess may be a hundred times short of NEAR_BUCKLING
BUCKLING_STEPS = 3  # of inverse iteration, which bring a first guess near enough for a warning
SURELY_LINEAR = 1e-3  # second-order energy this small is 50 times short of SECOND_ORDER
LEAST_STRAIN = 1e-5  # 2 MPa in steel: a second-order force that strains less does not matter
LEVERAGE = 50  # forces beyond this many times the load, for a truss as deep as it is long

# The short way for plain trusses, which leaves to the full solver what is near a threshold

CLEAR_OF_WARNING = 0.99  # of a threshold: the two solvers' measures differ by far less
CLEAR_OF_NOISE = 4  # times above or below the noise, for both to agree on what is zero
STACKED_CONTRAST = 1e7  # of stiffnesses: beyond it, a soft member's force is near a stiff's noise

# Nonlinear statics

# Stiffness that steers Newton's method where there is none. No force comes of it.
IDLE_STIFFNESS = 1e-8  # of the softest member, for a slack or flowing one: half of the digits each
IDLE_TENSION = 1e-12  # a strain: with large displacement, it must be far below any real one
IDLE_SHIFT = 1e-13  # of each joint's own stiffness, for a truss that is not held at all
CONTACT_STIFFNESS = 1e5  # of the stiffest member: each pass gains five digits on a one-way support
FIRST_STRAIN = 1e-8  # a mechanism finds its shape under loads this light, which snap no real arch
LEAST_STEP = 1e-8  # of the load factor, and so how closely a limit is located
AT_KINK = 1e-10  # of the largest force: well inside LEAST_STEP, and well outside ROUND_OFF
MOST_TURN = 0.3  # radians in one iteration or step, over which a tangent still points the way
MOST_BEND = 0.3  # of a step, that its tangents may miss: a snap within it makes that 1 or more
SAME_FORCES = 1e-3  # ten times the square root of LEAST_STEP, which is their change at a peak
MEASURES_DIFFER = 0.005  # a strain at which the measures' forces are 1 % apart or more

# Modes

MODE_RESIDUAL = 1e-10  # ends the iteration; a frequency is good to about the square of it
FREE_SHIFT = 1e-8  # of a typical ω²: half of the digits each, for a free body's K + shift M
NO_STIFFNESS = 1e-18  # of the joints' own: a mechanism's energy is the square of its round-off
COUNTED_RANGE = 1e10  # over the lowest eigenvalue: up to here, K is not lost beside λ M
COUNT_MARGINS = (-1e-6, 1e-3)  # from the last mode: below all six digits, or else well clear of it
