"""The answer keys of a homework: one deck, or a folder with a deck for each problem."""

import os
from pathlib import Path

from trusssolve.api.inputs import Deck, Settings, as_model
from trusssolve.deck.options import settings_of
from trusssolve.errors import UsageError
from trusssolve.grading.intake.file_kinds import DECKS, included_names, text_of
from trusssolve.grading.intake.folders_and_zips import folder_entries
from trusssolve.model import Model
from trusssolve.support.file_names import natural_order
from trusssolve.support.wording import quoted, way_out


def key_models(key: Deck, parameters: Settings) -> dict[str, Model]:
    """By the problem's name, which is its file's. Each takes those `parameters` that it has."""
    if not (isinstance(key, str | os.PathLike) and Path(key).is_dir()):
        model = as_model(key, parameters)
        return {Path(model.source.name).stem: model}
    models = {path.stem: as_model(path) for path in _problems_in(Path(key))}
    settings = settings_of(parameters)
    known = list(dict.fromkeys(name for model in models.values() for name in model.parameters))
    for name in settings.keys() - known:
        hint = way_out(name, known, "parameters")
        raise UsageError(f"no key in {key} has a parameter {quoted(name)}{hint}")
    return {
        problem: as_model(
            model, {name: value for name, value in settings.items() if name in model.parameters}
        )
        for problem, model in models.items()
    }


def homework_title(key: Deck, models: dict[str, Model]) -> str:
    first, *others = models.values()
    return Path(str(key)).resolve().name if others else first.title or first.source.name


def _problems_in(folder: Path) -> list[Path]:
    """Its decks, p2 before p10, but for those that another includes."""
    decks = [
        entry for entry in folder_entries(folder) if len(entry.parts) == 1 and entry.suffix in DECKS
    ]
    included = {name for entry in decks for name in included_names(text_of(entry))}
    paths = [folder / entry.parts[0] for entry in decks if entry.parts[0].lower() not in included]
    if not paths:
        raise UsageError(f"there are no keys in {folder}; a key is a .yaml or .inp deck")
    by_name: dict[str, Path] = {}
    for path in paths:
        if (other := by_name.setdefault(path.stem, path)) != path:
            raise UsageError(f"{other} and {path} are two keys for one problem; keep one")
    return sorted(paths, key=lambda path: natural_order(path.stem))
