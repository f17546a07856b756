import getpass
import io
import os
import subprocess
from pathlib import Path

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import pkcs12

from calcreport.cli.signing_options import new_passphrase, passphrase_for
from calcreport.errors import CalcreportError
from tests.package.helpers import command, person, poppler, private_pem, saved, succeed
from tests.support import program, run


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    key = tmp_path_factory.mktemp("keys") / "a.p12"
    flags = ("--name", "Zoë Łukasz", "--organisation", "Example Engineers", "-o", key)
    return key, succeed("keygen", *flags, passphrase="sécret")


@pytest.fixture
def sign(tmp_path, unsigned):
    def with_key(key, *flags, passphrase=None):
        out = tmp_path / "out.pdf"
        arguments = ("sign", unsigned, "--key", key, "--role", "preparer", "-o", out, *flags)
        outcome = command(*arguments, passphrase=passphrase)
        assert out.exists() == (outcome.status == 0)
        return outcome, out

    return with_key


def test_keygen_writes_an_encrypted_key_and_its_certificate(made):
    key, outcome = made
    _, certificate, _ = pkcs12.load_key_and_certificates(key.read_bytes(), "sécret".encode())
    assert certificate == x509.load_pem_x509_certificate(key.with_suffix(".crt").read_bytes())
    assert certificate.subject.rfc4514_string() == "CN=Zoë Łukasz,O=Example Engineers"
    assert not certificate.extensions.get_extension_for_class(x509.BasicConstraints).value.ca
    assert certificate.fingerprint(hashes.SHA256()).hex() in outcome.out
    assert "not a professional seal" in outcome.out
    assert os.name != "posix" or key.stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize("existing", ["a.p12", "a.crt"])
def test_keygen_overwrites_nothing(tmp_path, existing):
    saved(tmp_path / existing, "mine")
    outcome = command("keygen", "--name", "A", "-o", tmp_path / "a.p12", passphrase="secret")
    assert outcome.status == 2
    assert "keygen overwrites nothing" in outcome.err
    assert {each.name: each.read_text() for each in tmp_path.iterdir()} == {existing: "mine"}


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--name", " "], "--name must be one line"),
        (["--name", "x" * 65], "longer than the 64 bytes"),
        (["--name", "A", "--years", "0"], "--years must be from 1"),
        (["--name", "A"], "set CALCREPORT_PASSPHRASE"),
    ],
)
def test_keygen_refuses(tmp_path, flags, message):
    outcome = command("keygen", *flags, "-o", tmp_path / "a.p12")
    assert (outcome.status, list(tmp_path.iterdir())) == (2, [])
    assert message in outcome.err


def test_an_empty_passphrase_is_allowed_with_a_warning(tmp_path, sign):
    key = tmp_path / "a.p12"
    assert "passphrase is empty" in succeed("keygen", "--name", "A", "-o", key, passphrase="").err
    assert sign(key)[0].status == 0


@pytest.mark.parametrize(("passphrase", "message"), [("wrong", "wrong passphrase"), (None, "needs its passphrase")])
def test_a_locked_key_stays_locked(made, sign, passphrase, message):
    outcome, _ = sign(made[0], passphrase=passphrase)
    assert outcome.status == 2
    assert message in outcome.err


def test_a_terminal_is_asked_only_when_needed(made, preparer, monkeypatch):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    typed = ["sécret", "one", "another"]
    monkeypatch.delenv("CALCREPORT_PASSPHRASE", raising=False)
    monkeypatch.setattr("sys.stdin", Terminal())
    monkeypatch.setattr(getpass, "getpass", lambda prompt: typed.pop(0))
    assert passphrase_for(str(preparer.key), []) is None
    assert passphrase_for(str(made[0]), []) == "sécret"
    with pytest.raises(CalcreportError, match="differ"):
        new_passphrase()


def test_pkcs12_from_an_authority_is_trusted_through_its_root(tmp_path, sign, verified):
    root = person(tmp_path, "Example Root", ca=True)
    issuing = person(tmp_path, "Example Issuing", issuer=root, ca=True)
    engineer = person(tmp_path, "C. Engineer", issuer=issuing)
    encryption = serialization.BestAvailableEncryption(b"secret")
    bundle = pkcs12.serialize_key_and_certificates(
        b"c", engineer.private, engineer.certificate, [issuing.certificate], encryption
    )
    data = sign(saved(tmp_path / "c.pfx", bundle), passphrase="secret")[1].read_bytes()
    assert [verified(data, each)["verified"] for each in (root, issuing, engineer)] == [True] * 3
    assert not verified(data)["verified"]


def test_an_encrypted_pem_key_with_its_certificate_apart(tmp_path, preparer, checker, sign, verified):
    key = saved(tmp_path / "apart.key", private_pem(preparer.private, b"secret"))
    key.chmod(0o644)
    assert "wrong passphrase" in sign(key, "--cert", preparer.crt, passphrase="no")[0].err
    assert "no certificate belongs to this key" in sign(key, "--cert", checker.crt, passphrase="secret")[0].err
    outcome, out = sign(key, "--cert", preparer.crt, passphrase="secret")
    assert verified(out.read_bytes())["verified"]
    assert os.name != "posix" or "other users can open this key file" in outcome.err


def test_unusable_keys_are_refused(tmp_path, preparer, sign):
    encipher_only = x509.KeyUsage(False, False, False, False, True, False, False, False, False)
    for key, message in [
        (preparer.crt, "holds no private key"),
        (tmp_path / "gone.p12", "cannot be read"),
        (person(tmp_path, "Old", days=(-30, -1)).key, "the certificate of Old expired on"),
        (person(tmp_path, "Early", days=(1, 30)).key, "is not valid before"),
        (person(tmp_path, "Mail", extensions=[encipher_only]).key, "is not meant for signing"),
        (person(tmp_path, "Weak", private=rsa.generate_private_key(65537, 1024)).key, "too weak"),
        ("pkcs11:object=a?module-path=none.so&pin-value=1234", "a PIN never goes on the command line"),
        ("pkcs11:token=office", "needs a key and a library"),
    ]:
        outcome, _ = sign(key)
        assert outcome.status == 2
        assert message in outcome.err


@pytest.fixture(scope="module")
def token(tmp_path_factory):
    """A SoftHSM token of the test's own, holding the key of the person returned."""
    utility = program("softhsm2-util")
    prefix = Path(utility).resolve().parent.parent
    module = next(prefix.glob("lib*/softhsm/libsofthsm2.so"), None) or next(prefix.glob("lib*/*/libsofthsm2.so"))
    folder = tmp_path_factory.mktemp("token")
    (folder / "tokens").mkdir()
    env = {"SOFTHSM2_CONF": str(saved(folder / "softhsm.conf", f"directories.tokendir = {folder}/tokens\n"))}
    holder = person(folder, "T. Holder")
    key = saved(folder / "key.pem", private_pem(holder.private))
    for arguments in (
        ["--init-token", "--free", "--label", "Our office", "--so-pin", "000000"],
        ["--import", key, "--token", "Our office", "--label", "seal", "--id", "01"],
    ):
        subprocess.run([utility, *arguments, "--pin", "1234"], env=os.environ | env, check=True, capture_output=True)
    return f"pkcs11:token=Our%20office;object=seal?module-path={module}", env, holder


def test_signs_with_a_token(tmp_path, unsigned, checker, token, verified):
    address, env, holder = token
    out = tmp_path / "out.pdf"

    def sign_with(pin, certificate):
        # In a process of its own, since the library reads its settings only once.
        flags = ("--key", address, "--cert", certificate, "--role", "preparer", "-o", out)
        return run("sign", unsigned, *flags, env=env | {"CALCREPORT_PASSPHRASE": pin})

    assert "wrong PIN" in sign_with("9999", holder.crt).stderr
    assert "does not match its certificate" in sign_with("1234", checker.crt).stderr
    assert not out.exists()
    done = sign_with("1234", holder.crt)
    assert done.returncode == 0, done.stderr
    assert verified(out.read_bytes(), holder)["verified"]
    assert "Signature is Valid" in poppler("pdfsig", out)
