"""Signing a report as CMS SignedData, with a certificate that says it is an emulator's."""

from base64 import b64encode
from collections.abc import Callable
from datetime import datetime
from uuid import NAMESPACE_OID, uuid5

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import Encoding, pkcs7
from cryptography.x509.oid import NameOID

from fiscalemu.emulator.firmware.shared.rg3561.printer import Regulated

_KEY, _CERTIFICATE = "signing-key", "signing-certificate"
_PEM_COLUMNS = 64
# Without attributes there is no signing time, which would come from the machine's clock.
_OPTIONS = (pkcs7.PKCS7Options.Binary, pkcs7.PKCS7Options.NoAttributes)


def signer(printer: Regulated) -> Callable[[bytes], bytes]:
    """A function from a report to its PEM file. The printer's key is made at the first call."""
    if printer.read_file(_KEY) is None:
        _make_identity(printer)
    # The key is the printer's own, and checking it would take much of the 800 ms that a host waits.
    stored = printer.read_file(_KEY) or b""
    key = serialization.load_der_private_key(stored, None, unsafe_skip_rsa_key_validation=True)
    assert isinstance(key, rsa.RSAPrivateKey)
    certificate = x509.load_der_x509_certificate(printer.read_file(_CERTIFICATE) or b"")

    def sign(content: bytes) -> bytes:
        builder = (
            pkcs7.PKCS7SignatureBuilder().set_data(content).add_signer(certificate, key, hashes.SHA256())
        )
        # The library's own PEM is labelled PKCS7.
        body = b64encode(builder.sign(Encoding.DER, _OPTIONS))
        lines = (body[start : start + _PEM_COLUMNS] for start in range(0, len(body), _PEM_COLUMNS))
        return b"\n".join((b"-----BEGIN CMS-----", *lines, b"-----END CMS-----", b""))

    return sign


def _make_identity(printer: Regulated) -> None:
    key = rsa.generate_private_key(public_exponent=65537, key_size=2048)
    name = x509.Name(
        [
            x509.NameAttribute(NameOID.ORGANIZATION_NAME, "SIMULADO - SIN VALIDEZ FISCAL"),
            x509.NameAttribute(NameOID.COMMON_NAME, f"fiscalemu emulator of a {printer.profile.name}"),
        ]
    )
    certificate = x509.CertificateBuilder(
        issuer_name=name,
        subject_name=name,
        public_key=key.public_key(),
        serial_number=x509.random_serial_number(),
        not_valid_before=datetime(1996, 1, 1),
        not_valid_after=datetime(2100, 1, 1),
    ).sign(key, hashes.SHA256())
    private = key.private_bytes(Encoding.DER, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    printer.save_file(_KEY, private)
    printer.save_file(_CERTIFICATE, certificate.public_bytes(Encoding.DER))


def file_name(printer: Regulated, form: str, serial: int, *, upper: bool = False) -> str:
    """Its id follows from what it is, so that a test with a held clock gets the same name."""
    owner = printer.owner
    guid = str(uuid5(NAMESPACE_OID, f"{owner.cuit}|{owner.registry}|{printer.now}|{serial}|{form}"))
    return f"{form}.{owner.cuit}.{owner.registry}.{printer.now:%Y%m%d}.{guid.upper() if upper else guid}.pem"
