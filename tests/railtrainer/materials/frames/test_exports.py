import pytest

from railtrainer.imports.locking_table.reader import read_locking_table
from railtrainer.materials.frames.models import OwnFrame
from simulators.lever_frame.proof.survey import prove


@pytest.mark.parametrize("name", ["british.csv", "british.xlsx", "american.csv", "american.xlsx"])
def test_an_export_imports_again(client, url, name):
    content = client.get(url + name).content
    assert b",=Points" not in content
    assert prove(read_locking_table(content)[0]) == prove(OwnFrame.objects.get().table)


@pytest.mark.parametrize("name", ["french.csv", "british.pdf"])
def test_an_export_that_does_not_exist_is_not_found(client, url, name):
    assert client.get(url + name).status_code == 404
