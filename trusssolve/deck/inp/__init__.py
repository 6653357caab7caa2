"""Read an Abaqus INP deck: keyword blocks, their outline, the mesh, sections, then steps."""

import re
from dataclasses import replace
from functools import partial

import numpy as np

from trusssolve.deck.inp.assembly import assemble
from trusssolve.deck.inp.blocks import Block
from trusssolve.deck.inp.cases import Cases
from trusssolve.deck.inp.lexer import Lexer
from trusssolve.deck.inp.mesh import SPRING
from trusssolve.deck.inp.outline import Outline
from trusssolve.deck.inp.screening import screen
from trusssolve.deck.inp.sections import read_sections
from trusssolve.deck.inp.steps import Steps
from trusssolve.deck.options import Reader, ReadOptions
from trusssolve.deck.problems import Problems
from trusssolve.deck.slips import allowing_by_comment, with_slips
from trusssolve.deck.validate import validated
from trusssolve.model import PROPERTIES, STRAINS, Model, Source, given
from trusssolve.support.wording import listed, quoted


def inp_reader(text: str, name: str, options: ReadOptions) -> Reader:
    """Split the deck and its includes into blocks, which no parameter has a part in."""
    problems = Problems(Source(name, "inp"), options.most_rows)
    lexer = Lexer(problems, options.include)
    lexer.read(text, name)
    return partial(_read_blocks, text, lexer.blocks, problems)


def _read_blocks(text: str, blocks: list[Block], so_far: Problems, options: ReadOptions) -> Model:
    with np.errstate(all="ignore"):  # what overflows fails validation
        model = _read(text, blocks, so_far.copy(), options)
    return with_slips(allowing_by_comment(model, text))


def _read(text: str, blocks: list[Block], problems: Problems, options: ReadOptions) -> Model:
    parameters = {}
    if options.parameters or any(block.has_parameters for block in blocks):
        from trusssolve.deck.inp.parameters import read_parameters, substituted

        parameters = read_parameters(blocks, options, problems)
        blocks = [substituted(block, parameters, problems) for block in blocks]
    outline = Outline(screen(blocks, problems), problems)
    if not outline.steps:
        problems.add("the deck has no *STEP; add *STEP, *STATIC, the loads and *END STEP")

    refused = len(problems)
    assembly = assemble(outline, problems)
    if len(problems) > refused or not assembly.elements or assembly.connectivity.min() < 0:
        problems.raise_any()  # what names the missing nodes or elements would seem wrong too
    properties, lines = read_sections(assembly, outline.materials, problems)
    made = Cases(assembly, properties)
    steps = Steps(outline.steps, assembly, properties, made)
    cases = tuple(steps.cases(_strain(text, problems)))
    lines |= {"node": assembly.mesh.nodes.table()[2], "element": assembly.mesh.elements.table()[2]}
    titles = (row.text.strip() for block, _ in assembly.named("HEADING") for row in block.rows())
    model = Model(
        nodes=assembly.nodes,
        coordinates=np.ascontiguousarray(assembly.points[:, : assembly.dimension]),
        elements=assembly.elements,
        connectivity=assembly.connectivity,
        **{part: properties[part] for part in PROPERTIES},  # type: ignore[arg-type]
        cases=cases,
        title=next(titles, ""),
        parameters={
            name: value for name, value in parameters.items() if not isinstance(value, str)
        },
        source=problems.source._replace(lines=lines, has_shared_loads=made.has_body_force),
        rigid=made.constraints.links,
        equations=tuple(made.constraints.equations),
        only=np.nan_to_num(properties["only"]).astype(int) if "only" in properties else None,
        eigen_steps=tuple(steps.eigen_steps),
    )
    if "plastic" in properties:
        from trusssolve.deck.inp.plastic import read_plasticity

        plasticity = read_plasticity(outline.materials, properties["plastic"], problems)
        model = replace(model, plasticity=plasticity, yield_stress=plasticity.stresses[:, 0])
    if assembly.kinds.max(initial=0) > SPRING:
        from trusssolve.deck.inp.attachments import attached

        problems.raise_any()
        model = attached(model, assembly.kinds, properties, problems)
    return validated(_with_massless_bars(model, problems), problems)


def _strain(text: str, problems: Problems) -> str:
    """Abaqus's, unless a comment says otherwise, as in a converted deck."""
    found = "trusssolve strain:" in text and re.search(r"\*\* *trusssolve strain:(.*)", text)
    word = found[1].strip() if found else "logarithmic"
    if word.casefold() not in STRAINS:
        problems.add(f"the trusssolve strain is {quoted(word)}; write {listed(STRAINS, 'or')}")
    return word.casefold()


def _with_massless_bars(model: Model, problems: Problems) -> Model:
    """In a vibrating truss that has any mass, a material without *DENSITY has none."""
    if all(step.is_buckling for step in model.eigen_steps):
        return model
    if (model.density > 0).any():
        problems.warn(
            "Abaqus lumps a bar's mass at its ends, as `modes --mass lumped` does, and CalculiX "
            "spreads it through a brick, so their frequencies may differ from the default"
        )
    elif model.masses is None:
        return model
    return replace(model, density=np.where(given(model.area), np.nan_to_num(model.density), np.nan))
