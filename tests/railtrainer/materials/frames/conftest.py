import pytest

from tests.railtrainer.materials.samples import upload_table


@pytest.fixture
def url(cast, client):
    """The page of a frame that the student, who is signed in, has uploaded."""
    client.force_login(cast.student)
    return upload_table(client).url
