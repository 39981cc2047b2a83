"""What Python needs under Wine 8. .ci/windows installs this file as sitecustomize.py."""

import ctypes

# Wine has only stubs for six functions of the C library that NumPy calls. These are their bodies,
# for this process alone, in x86-64 code.
# A complex float comes in rcx, and a complex double at the address in rcx.
BODIES = {
    "crealf": "660f6ec1c3",  # movd xmm0, ecx; ret
    "cimagf": "48c1e920660f6ec1c3",  # shr rcx, 32; movd xmm0, ecx; ret
    "creal": "f20f1001c3",  # movsd xmm0, [rcx]; ret
    "cimag": "f20f104108c3",  # movsd xmm0, [rcx + 8]; ret
    "creall": "f20f1001c3",
    "cimagl": "f20f104108c3",
}
READ_WRITE_EXECUTE = 0x40

library, protect = ctypes.CDLL("ucrtbase"), ctypes.WinDLL("kernel32").VirtualProtect
for name, body in BODIES.items():
    code, address = bytes.fromhex(body), ctypes.cast(library[name], ctypes.c_void_p)
    protect(address, ctypes.c_size_t(len(code)), READ_WRITE_EXECUTE, ctypes.byref(ctypes.c_ulong()))
    ctypes.memmove(address, code, len(code))

# The first process to use the desktop starts Wine's explorer.exe, which keeps that process's pipes
# open. If that were a test's child process, the test would wait for its output for ever.
ctypes.WinDLL("user32").GetDesktopWindow()
