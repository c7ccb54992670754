"""Files as editors, spreadsheets, NumPy, SciPy and MATLAB save them."""

import gzip
import os
import stat
import warnings
from fractions import Fraction

import numpy as np
import pytest
import scipy.io
import scipy.sparse

import polymat as pm

TEXT = "λ² − 1;0,5\n3;λ\n"
EXPECTED = pm.PolyMatrix([["λ^2 - 1", "1/2"], [3, "λ"]])
K, C, M = np.array([[[1, 0.5, 0], [0, -2, 0]], [[0, 0, 0.1], [3, 0, 0]], [[1, 0, 0], [0, 1, 0]]])
QUADRATIC = pm.PolyMatrix([["z^2 + 1", "1/2", "z/10"], ["3*z", "z^2 - 2", 0]])


@pytest.fixture
def path(tmp_path):
    return tmp_path / "matrix"


def saved(path, write, *arguments, **keywords):
    with path.open("wb") as stream:
        write(stream, *arguments, **keywords)
    return path


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32"])
def test_encodings(path, encoding, newline):
    path.write_text(TEXT, encoding, newline=newline)
    assert pm.load(path) == EXPECTED


def test_windows_code_page_and_gzip(path):
    path.write_bytes(gzip.compress("z² – 1, 2·z".encode("cp1252")))
    assert pm.load(str(path)) == pm.PolyMatrix([["z^2 - 1", "2*z"]])


def test_a_fraction_makes_a_rational_matrix(path):
    path.write_text("1/s, 1")
    assert pm.load(path) == pm.RationalMatrix([["1/s", 1]])


@pytest.mark.parametrize(
    "text",
    [
        '[["\\u03bb^2 - 1", 0.5], [3, "\\u03bb"]]',
        '[["λ^2 - 1", "1\\/2"], [3, "λ"]]',
        '{"name": "test", "var": "λ", "rows": [["λ^2 - 1", 5e-1], [3, "λ"]]}',
    ],
)
def test_json_that_others_wrote(path, text):
    path.write_text(text, "utf-8")
    assert pm.load(path) == EXPECTED


def test_coefficient_files(path):
    stack, cell = np.array([K, C, M]), np.empty((1, 3), object)
    cell[0, :] = [scipy.sparse.csc_array(K), C, M]
    assert pm.load(saved(path, np.save, stack)) == QUADRATIC
    assert pm.load(saved(path, np.save, stack.astype(">f4"))) == QUADRATIC
    assert pm.load(saved(path, np.savez, K, C, M)) == QUADRATIC
    assert pm.load(saved(path, np.savez_compressed, A2=M, A0=K, A1=C)) == QUADRATIC
    assert pm.load(saved(path, scipy.io.savemat, {"P": stack.transpose(1, 2, 0)})) == QUADRATIC
    assert pm.load(saved(path, scipy.io.savemat, {"P": cell}, do_compression=True)) == QUADRATIC
    sparse = scipy.sparse.csr_array(K)
    assert pm.load(saved(path, scipy.sparse.save_npz, sparse)) == QUADRATIC(0)


def test_the_order_of_named_arrays_is_not_guessed(path):
    saved(path, scipy.io.savemat, {"M": M, "C": C, "K": K})
    with pytest.raises(pm.InputError, match="coefficients="):
        pm.load(path)
    with pytest.raises(pm.InputError, match="no array 'D'"):
        pm.load(path, coefficients=["K", "D"])
    assert pm.load(path, coefficients=["K", "C", "M"]) == QUADRATIC
    assert pm.load(path, var="s", coefficients=["K", "C", "M"]).var == "s"
    with pytest.raises(pm.InputError, match="not evident"):
        pm.load(saved(path, np.savez, A1=K, A2=C))


@pytest.mark.parametrize(
    "array",
    [
        K,
        np.array([[1, 2], [2, 5]]),
        np.array([[0, 0.25], [-0.25, 0]]),
        np.array([[1, 2 + 1j], [2 - 1j, 3]]),
    ],
    ids=["general", "symmetric", "skew", "hermitian"],
)
@pytest.mark.parametrize("convert", [np.asarray, scipy.sparse.coo_array], ids=["dense", "sparse"])
def test_matrix_market(path, array, convert):
    assert pm.load(saved(path, scipy.io.mmwrite, convert(array))) == pm.PolyMatrix(array)


def test_matrix_market_is_exact_and_checked(path):
    header = "%%MatrixMarket matrix coordinate real general\n% note\n"
    path.write_text(header + "1 2 1\n1 2 0.12345678901234567890123\n")
    assert pm.load(path)[0, 1] == Fraction("0.12345678901234567890123")
    for body, cause in [
        ("1 2 2\n1 1 5", "2 entries"),
        ("1 2 1\n2 1 5", "line 4"),
        ("1 x", "line 3"),
    ]:
        path.write_text(header + body)
        with pytest.raises(pm.ParseError, match=cause):
            pm.load(path)


def test_nothing_is_unpickled(path):
    objects = np.array([[Fraction(1, 2)]], object)
    for write in (np.save, np.savez):
        with pytest.raises(pm.ParseError, match="pickled"):
            pm.load(saved(path, write, objects))


def test_damaged_and_foreign_files(path):
    files = [
        saved(path, np.save, K).read_bytes(),
        saved(path, np.savez, K).read_bytes(),
        saved(path, scipy.io.savemat, {"K": K}).read_bytes(),
        gzip.compress(TEXT.encode()),
        b"MATLAB 7.3 MAT-file" + bytes(200),
        bytes(range(256)),
    ]
    for data in files:
        path.write_bytes(data[:-9])
        with pytest.raises(pm.ParseError):
            pm.load(path)


def test_sizes_are_limited_before_and_after_unpacking(path):
    zeros = np.zeros((100, 100))
    files = [
        b"0 " * 5000,
        gzip.compress(b"0 " * 5000),
        saved(path, np.savez_compressed, zeros).read_bytes(),
        saved(path, scipy.io.savemat, {"K": zeros}, do_compression=True).read_bytes(),
    ]
    for data in files:
        path.write_bytes(data)
        with pm.settings(max_file_bytes=2000), pytest.raises(pm.LimitError):
            pm.load(path)


def test_a_failed_write_leaves_the_old_file(path, monkeypatch):
    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    path.write_text("old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(OSError, match="No space"):
        pm.save(EXPECTED, path)
    assert (path.read_text(), list(path.parent.iterdir())) == ("old", [path])


def test_a_replaced_file_keeps_its_mode_and_its_link(path):
    path.write_text("old")
    path.chmod(0o600)
    (link := path.with_name("link")).symlink_to(path)
    pm.save(EXPECTED, link)
    assert (link.is_symlink(), stat.S_IMODE(path.stat().st_mode)) == (True, 0o600)
    assert pm.load(path) == EXPECTED


def test_no_damaged_tag_of_a_mat_file_crashes_python(tmp_path):
    path, square = tmp_path / "model.mat", np.array([[1.5, 0], [2, 3]])
    cell = np.empty((1, 2), object)
    cell[0, 0], cell[0, 1] = square, scipy.sparse.csc_array(square * 1j)
    scipy.io.savemat(path, {"P": cell})
    data = path.read_bytes()
    assert pm.load(path).degree == 1
    refused = 0
    for position in range(128, len(data), 8):
        for kind in (0, 11, 14, 200):
            path.write_bytes(data[:position] + bytes([kind]) + data[position + 1 :])
            try:
                with warnings.catch_warnings(action="ignore", category=pm.RoundedFloatWarning):
                    pm.load(path)
            except pm.PolymatError:
                refused += 1
    assert refused > len(data) // 8


def test_other_variables_of_a_mat_file_are_skipped_only_on_request(tmp_path):
    scipy.io.savemat(path := tmp_path / "model.mat", {"A0": [[1]], "A1": [[2]], "A2": {"x": 3}})
    assert pm.load(path, coefficients=["A0", "A1"]) == pm.PolyMatrix("2z + 1")
    with pytest.raises(pm.ParseError, match="other than matrices"):
        pm.load(path)
