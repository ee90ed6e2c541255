"""One run, from the files to the summary."""

import contextlib
import textwrap

from .database import open_database
from .fields import choose_fields
from .messages import counted, printable, say
from .options import Options
from .outputs import Outputs
from .results import clustered_rows, entity_rows, linked_rows
from .review import Review
from .server import throwaway_server
from .statements import Statements
from .table import read_table


def run(options: Options) -> None:
    # Whatever can be refused is refused before a server is built.
    tables = [read_table(path, options) for path in (options.file, options.right) if path]
    notes = []
    for table in tables:
        say("\n  ".join([table.describe(), *table.notes]))
        notes += [f"{table.path.name}: {note}" for note in table.notes]
    fields, left_out = choose_fields(tables, options)
    say(f"Comparing: {', '.join(field.name for field in fields)}")
    if left_out:
        notes.append(f"Not compared: {', '.join(left_out)}. To choose, use --columns or --ignore.")
        say(notes[-1])
    suffixes = ["links.csv"] if options.right else ["clusters.csv", "entities.csv"]
    outputs = Outputs(options, [*suffixes, "review.html", *(["sql"] if options.sql else [])])

    with contextlib.closing(outputs), contextlib.ExitStack() as server:
        dsn = server.enter_context(throwaway_server()) if options.dsn is None else options.dsn
        database = server.enter_context(open_database(dsn))
        statements = Statements(database.connection, tables, fields, options)
        call = statements.call() + ";"
        say(f"\n{textwrap.indent(call, '  ')}\n")
        database.load(statements)
        matches, warnings = database.match(statements)
        for warning in warnings:
            say(warning + "\n")
        review = Review(tables, fields, matches)
        weights = database.weights(statements, review.shown_rows())
        if options.sql:
            outputs.write_text("sql", statements.script())
        server.close()

        left = tables[0]
        if options.right:
            outputs.write_csv("links.csv", linked_rows(left, tables[1], matches), left)
        else:
            outputs.write_csv("clusters.csv", clustered_rows(left, matches), left)
            outputs.write_csv("entities.csv", entity_rows(left, matches), left)
        outputs.write_text("review.html", review.page(weights, warnings, notes, call))
        outputs.publish()

    if outputs.formulas:
        say(f"Put a ' before {counted(outputs.formulas, 'value')} that a spreadsheet would run as "
            "a formula. To prevent that, use --verbatim.")
    print(", ".join(f"{number:,} {label}" for number, label in review.totals()))
    for path in outputs.paths.values():
        print(printable(f"Wrote {path}"))
