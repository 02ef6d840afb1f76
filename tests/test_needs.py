import pytest

from tests.needs import public_data


def test_a_missing_file_fails_where_the_data_folder_is_named_and_skips_where_it_is_not(monkeypatch, tmp_path):
    outcomes = (pytest.fail.Exception, pytest.skip.Exception)
    monkeypatch.setenv("MICROTRANSIT_TEST_DATA", str(tmp_path))
    with pytest.raises(outcomes) as named:
        public_data("trips.csv")
    monkeypatch.delenv("MICROTRANSIT_TEST_DATA")
    with pytest.raises(outcomes) as unnamed:
        public_data("trips.csv")

    assert (named.type, unnamed.type) == outcomes
