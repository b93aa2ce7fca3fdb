/* What stands between these two is exported from the shared library, and may be called from C++. */
#ifndef QGCA_API_H
#define QGCA_API_H

#ifdef __cplusplus
#define QGCA_BEGIN_API _Pragma("GCC visibility push(default)") extern "C" {
#define QGCA_END_API                                                                               \
    }                                                                                              \
    _Pragma("GCC visibility pop")
#else
#define QGCA_BEGIN_API _Pragma("GCC visibility push(default)")
#define QGCA_END_API _Pragma("GCC visibility pop")
#endif

#endif
