"""What people call things. Each table maps a folded spelling to our word for it."""

import re
from collections.abc import Mapping
from functools import lru_cache

from trusssolve.units import UnitError, parse_unit

Words = Mapping[str, str]
SKIPPED = "skipped"  # our word for whatever plays no part in a truss's results
DEGREES = r"(?:°|deg|degrees?)"  # after an angle, in a pattern


@lru_cache(1024)
def fold(key: str) -> str:
    """`Young's Modulus`, `youngs_modulus` and `youngsModulus` are one spelling."""
    return re.sub(r"[\s_'’.-]", "", key.casefold())


def look_up(key: str, words: Words) -> tuple[str, str]:
    """Our word for a key, or "", and the unit that it carries: `x_mm`, `Area (mm2)`, `E [GPa]`."""
    if word := words.get(fold(key)):
        return word, ""
    for name, unit in _with_unit(key):
        if word := words.get(fold(name)):
            return word, unit
    return "", ""


@lru_cache(1024)
def _with_unit(key: str) -> list[tuple[str, str]]:
    if len(key) > 80:
        return []
    bracketed = re.fullmatch(r"(.+?)[ _]*[(\[](.+)[)\]]", key)
    cuts = [(key[: cut.start()], key[cut.end() :]) for cut in re.finditer("[_ ]", key)]
    splits = [(bracketed[1], bracketed[2])] if bracketed else cuts
    return [(name, unit) for name, text in splits if (unit := unit_named(text))]


def unit_named(text: str) -> str:
    """The unit that people spell this way, or ""."""
    if fold(text) in ("deg", "degree", "degrees", "°", "rad", "radian", "radians"):
        return "rad" if fold(text).startswith("rad") else "deg"
    text = re.sub(r"_per_|_| per ", "/", re.sub("^per[_ ]", "1/", text.strip()))
    for spelling in (text, re.sub(r"[^\W\d]+", lambda it: _UNITS.get(fold(it[0]), it[0]), text)):
        try:
            parse_unit(spelling)
        except UnitError:
            continue
        return spelling if spelling.strip("1*") else ""
    return ""


def table(**spellings: str) -> dict[str, str]:
    """Each of our words stands for itself, and for the spellings given with it."""
    ours = {word.rstrip("_"): f"{word} {others}" for word, others in spellings.items()}
    return {fold(other): word for word, others in ours.items() for other in others.split()}


def _by_axis(word: str, spellings: str) -> dict[str, str]:
    return table(**{word.replace("#", axis): spellings.replace("#", axis) for axis in "xyz"})


_UNITS = table(
    m="meter meters metre metres",
    mm="millimeter millimeters millimetre millimetres",
    cm="centimeter centimeters centimetre centimetres",
    in_="inch inches", ft="foot feet", N="newton newtons", kN="kilonewton kilonewtons",
    lbf="pound pounds lb lbs", kip="kips", Pa="pascal pascals", kPa="", MPa="megapascals",
    GPa="gigapascals", psi="", ksi="", degC="c celsius", degF="f fahrenheit",
)  # fmt: skip
_REMARKS = "description comment comments note notes remark remarks"
_AT_NODE = "id joint node_id joint_id node_name node_number node_no nodes joints at point"
_LABEL = "name label tag number no"

MATERIAL = table(
    E="youngs_modulus young_modulus young youngs modulus elastic_modulus modulus_of_elasticity "
    "e_modulus elasticity youngs_modulus_e",
    density="rho mass_density",
    alpha="thermal_expansion cte thermal_expansion_coefficient thermal_coefficient "
    "coefficient_of_thermal_expansion expansion_coefficient",
    yield_="yield_stress yield_strength sigma_y fy",
    tangent_modulus="",
    skipped=f"nu poisson poisson_ratio poissons_ratio shear_modulus {_REMARKS}",
)
SECTION = table(
    A="area cross_section_area cross_sectional_area section_area",
    I="inertia moment_of_inertia second_moment_of_area",
    diameter="dia outer_diameter od", thickness="wall_thickness wall", width="", height="",
    limits="", skipped=_REMARKS,
)  # fmt: skip
PROPERTIES = MATERIAL | SECTION | table(
    material="mat material_id material_name", EA="ae axial_rigidity",
    section="sec section_id section_name cross_section profile property prop property_id",
    k="spring_constant",
)  # fmt: skip

NODE = _by_axis("#", "#_coord coord_# #_coordinate pos_# #_pos") | table(
    id=f"{_LABEL} node joint node_id joint_id node_no point",
    coordinates="coords coord coordinate position pos location loc xy xyz at",
    support="supports restraint restraints constraint constraints bc boundary fixity support_type",
    load="loads force forces",
    skipped=_REMARKS,
)
_END = "n# node# joint# j# p# end# point#"
ELEMENT = PROPERTIES | table(
    id=f"{_LABEL} element member bar element_id member_id bar_id",
    nodes="joints ends connects connect connectivity connection between node_ids endpoints conn",
    start="from i ni node_i i_node joint_i start_node node_start start_joint from_node node_from "
    f"from_joint node_a joint_a begin source near {_END.replace('#', '1')}",
    end="to j nj node_j j_node joint_j end_node node_end end_joint to_node node_to to_joint "
    f"node_b joint_b target far {_END.replace('#', '2')}",
    type="kind element_type member_type", properties="props", length="l len",
    temperature="delta_t dt δt temperature_change temp_change temperature_rise",
    misfit="fabrication_error lack_of_fit length_error",
)  # fmt: skip
SUPPORT = (
    _by_axis("#", "")  # held or not
    | _by_axis("u#", "d# t# disp_# displacement_#")  # the same, or how far it moves
    | _by_axis("fix_#", "fixed_# #_fixed restrain_# restrained_# #_restrained constrain_# hold_#")
    | _by_axis("r#", "")
    | _by_axis("k#", "spring_# stiffness_#")
    | table(
        node=_AT_NODE,
        type="kind support support_type condition",
        hold="holds fix fixed fixity restrain restrained restraint restraints restrains constrain "
        "constrained constraint constraints dof dofs fixed_dof fixed_dofs restrained_dofs "
        "constrained_dofs fixed_directions restrained_direction restrained_directions "
        "restrained_dof constrained_directions fixed_direction fixed_axes fixed_in fixes held "
        "prevents resists restricts locked blocked",
        free="free_direction free_dof free_dofs rolls_along rolling_direction slides_along rolls "
        "slides moves moves_along free_axis free_directions free_in roll_direction",
        direction="dir axis",
        angle="",
        roller="slope incline inclination surface_angle incline_angle slope_angle surface plane "
        "plane_angle inclined",
        normal="reaction reacts reaction_direction normal_direction normal_vector surface_normal",
        reaction_angle="normal_angle", settlement="displacement prescribed_displacement",
        spring="springs stiffness", value="", skipped=_REMARKS,
    )
)  # fmt: skip
LOAD = _by_axis("f#", "# p# force_# load_# #_force") | table(
    node=_AT_NODE,
    force="forces load vector components force_vector f p value values",
    magnitude="mag size", angle="theta", direction="dir dof axis", toward="towards",
    type="kind", case="load_case", unit="units", moment="mz m",
    skipped=f"name label {_REMARKS}",
)  # fmt: skip
MOVEMENT = _by_axis("#", "u# d# delta_#") | table(node=_AT_NODE, skipped=_REMARKS)
MEMBER_VALUE = table(
    element="member bar id name elements members bars element_id member_id",
    value="delta_t dt change temperature_change delta δt misfit error delta_l dl temp_change "
    "temperature_rise rise delta_temp length_error fabrication_error amount",
    skipped=_REMARKS,
)
ANSWERS = table(
    forces="member_forces bar_forces element_forces axial_forces internal_forces",
    reactions="support_reactions reaction_forces",
    displacements="nodal_displacements node_displacements joint_displacements deflections",
    stresses="member_stresses element_stresses axial_stresses",
)
COMPONENTS = {
    "reactions": _by_axis("r#", "# f#") | table(node=_AT_NODE),
    "displacements": _by_axis("u#", "# d#") | table(node=_AT_NODE),
}
_MEMBER = table(element="member bar id name")
MEMBER_ANSWER = {
    "forces": _MEMBER | table(value="force axial_force n f"),
    "stresses": _MEMBER | table(value="stress sigma"),
}
FACTOR = table(element="case load_case name", value="factor")
NAMED = table(id="name label")
COMBINATION = NAMED | table(factors="cases load_cases load_factors", skipped=_REMARKS)
UNITS = table(
    length="lengths distance coordinates", force="forces load loads",
    stress="pressure", E="modulus youngs_modulus elastic_modulus", area="areas", density="",
    displacement="displacements deflection", temperature="temp",
    angle="angles", system="", mass="", time="",
)  # fmt: skip
CASE = table(
    loads="load forces nodal_loads node_loads joint_loads point_loads applied_loads "
    "external_loads external_forces applied_forces nodal_forces loading",
    supports="support boundary_conditions boundary boundaries bc bcs restraints constraints",
    settlements="settlement support_settlements support_displacements prescribed_displacements",
    temperature="temperatures temperature_change temperature_changes thermal thermal_loads "
    "temperature_loads",
    misfit="misfits fabrication_errors fabrication_error lack_of_fit",
    member_loads="element_loads bar_loads", gravity="", prestress="",
    analysis="analysis_type", answers="answer hand_results expected_results", skipped=_REMARKS,
)  # fmt: skip
# The kinds by which `loads` may be grouped, or that a load may name as its type.
_ACTIONS = {key: word for key, word in CASE.items() if word not in ("supports", "answers")}
LOAD_KINDS = _ACTIONS | table(
    loads="nodal point joint concentrated mechanical external force point_load nodal_load",
    temperature="thermal_load", member_loads="member element",
    settlements="support_settlement support_displacement prescribed_displacement",
)  # fmt: skip
# At the top level, a width or a height may well be that of the truss.
_LOOSE = {key: word for key, word in PROPERTIES.items() if word not in ("width", "height")}
DECK = CASE | _LOOSE | table(
    A="areas member_areas element_areas", E="moduli",
    title="heading", name="model_name project project_name problem_name job", description="",
    length_unit="length_units", force_unit="force_units",
    system="unit_system units_system", units="unit", parameters="params variables constants",
    nodes="node joints points vertices coordinates node_coordinates",
    elements="element members bars connectivity connections edges rods truss_elements",
    materials="material_properties", sections="cross_sections section_properties",
    defaults="default properties default_properties member_properties element_properties",
    cases="load_cases", combinations="load_combinations combos load_combos",
    dimension="dimensions dim ndim ndm", freedoms="ndf ndof dof_per_node dofs_per_node",
    type="model_type structure_type element_type",
    wrapper="truss model structure geometry problem truss_model",
    metadata="meta info", reactions="", masses="",
    pin="pins pinned fixed fix fixed_nodes pinned_nodes fixed_joints fixities",
    roller="rollers roller_nodes",
    skipped="author authors date version student course output outputs output_requests find "
    "solve_for question required unknowns",
)  # fmt: skip

# Words that stand as values.
PINS = table(pin="pinned fixed hinge hinged pin_support pinned_support ball_and_socket ball_joint")
SUPPORTS = PINS | table(roller="rocker roller_support rollers", free="none")
# What a roller may stand on, and the axis that it then holds.
SURFACES = table(x="wall vertical_wall vertical_surface vertical_plane") | table(
    y="floor ground horizontal_surface horizontal_plane level_ground flat_ground"
)
HELD = table(yes="true fixed fix restrained held constrained locked", no="false free none null ~")
DIRECTIONS = {
    **dict.fromkeys(("right", "rightward", "rightwards", "totheright", "→"), "+x"),
    **dict.fromkeys(("left", "leftward", "leftwards", "totheleft", "←"), "-x"),
    **dict.fromkeys(("up", "upward", "upwards", "↑"), "+up"),
    **dict.fromkeys(("down", "downward", "downwards", "↓"), "-up"),
}
TRUSS = table(
    truss="bar rod link truss2d truss3d 2d_truss 3d_truss plane_truss planar_truss space_truss "
    "t2d2 t3d2 axial 2d 3d"
)
LINEAR_STATIC = table(linear_static="static linear static_linear linear_elastic statics")
POINT_LOAD = table(point="force nodal point_load nodal_load concentrated nodal_force joint")
