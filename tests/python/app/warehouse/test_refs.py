import ast

import pytest
from dbt.parser.models import PythonParseVisitor

from grid_resilience.app.warehouse.nodes import NODES


@pytest.mark.parametrize("name", [name for name, path in NODES.items() if path.suffix == ".py"])
def test_dbt_finds_every_ref_of_a_python_model(name):
    """dbt reads the source for refs, and misses one that lies deep in an expression."""
    source = NODES[name].read_text("utf-8")
    visitor = PythonParseVisitor(None)
    visitor.visit(ast.parse(source))
    assert sum(call[0] == "ref" for call in visitor.dbt_function_calls) == source.count("dbt.ref(")
