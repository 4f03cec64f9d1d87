# Builds the parts of the libraries that odfmp uses, for a system that has no packages of them:
#
#   make -f src/build/libraries.mk FROM=sources TO=folder CC=compiler AR=archiver [PARTS=...]
#
# gives TO/include and TO/libraries.a. FROM gets Debian's sources, and can serve several systems.
# Nothing is configured: the few facts that the libraries ask for are the same for all our compilers.
# When the linker misses a function of GSL's, add its file below.

PARTS ?= yaml lua gsl mpfr md zlib png pixman cairo $(MORE_PARTS)
CFLAGS = -O1
HERE := $(dir $(lastword $(MAKEFILE_LIST)))
INCLUDE = $(TO)/include

.DELETE_ON_ERROR:
$(TO)/libraries.a:

# Included, so that make starts anew when the sources have come, and its wildcards see them.
include $(FROM)/fetched.mk
$(FROM)/fetched.mk:
	sh $(HERE)sources.sh $(FROM) libyaml lua5.4 gsl mpfr4 gmp libmd zlib libpng1.6 pixman cairo musl
	touch $@

in = $(addprefix $(1)/,$(2))
matching = $(patsubst $(FROM)/%.c,%,$(wildcard $(patsubst %,$(FROM)/%.c,$(1))))
lines = printf '%s\n' $(1)

yaml_FILES = $(call in,libyaml/src,api reader scanner parser)
$(TO)/libyaml/%: FLAGS = -DYAML_VERSION_STRING='""' $(foreach part,MAJOR MINOR PATCH,-DYAML_VERSION_$(part)=0)

lua_FILES = $(filter-out $(call in,lua5.4/src,lua luac linit liolib loadlib),$(call matching,lua5.4/src/*))

gsl_FILES = $(call in,gsl,blas/blas block/init complex/math complex/inline deriv/deriv err/error err/stream \
	$(call in,cdf,gauss gaussinv tdist tdistinv) eigen/nonsymm eigen/francis integration/qk integration/qk21 \
	$(call in,linalg,balancemat bidiag cholesky condest hessenberg householder inline invtri mcholesky \
		pcholesky qr qrpt svd trimult) \
	$(call in,matrix,copy init matrix oper rowcol submatrix swap view) \
	$(call in,multifit_nlinear,convergence dogleg fdf fdfvv fdjac lm mcholesky qr scaling trust) \
	ode-initval2/rk8pd ode-initval2/step $(call in,permutation,init inline permutation permute) \
	$(call in,randist,chisq exponential gamma gauss gausszig tdist) poly/eval rng/inline \
	$(call in,specfunc,airy airy_der bessel bessel_I0 bessel_I1 bessel_In bessel_Inu bessel_J1 bessel_Jnu \
		bessel_K0 bessel_Knu bessel_Ynu bessel_amp_phase bessel_olver bessel_temme beta elementary ellint \
		erfc exp expint gamma gamma_inc hyperg hyperg_1F1 hyperg_2F1 hyperg_U laguerre lambert log poch \
		pow_int psi result sincos_pi sinint trig zeta) \
	$(call in,statistics,lag1 mean minmax quantiles select variance) \
	$(call in,sys,coerce fdiv hypot infnan minmax pow_int prec) \
	$(call in,vector,copy init minmax oper subvector swap vector view)) cblas
$(TO)/gsl/% $(TO)/cblas.o: FLAGS = -I$(FROM)/gsl -DHAVE_INLINE -DGSL_RANGE_CHECK=0 \
	-DHAVE_IEEE_COMPARISONS -DHAVE_IEEE_DENORMALS -DHAVE_DECL_ISINF -DHAVE_DECL_ISNAN -DHAVE_DECL_ISFINITE \
	'-DGSL_COERCE_DBL(x)=(x)' '-DRETURN_IF_NULL(x)=if (!x) return;' '-DDISCARD_POINTER(p)=(void)(p)'

# With GMP's small portable edition.
mpfr_FILES = gmp/mini-gmp/mini-gmp $(call in,mpfr4/src,abort_prec_max acos acosh add add1 add1sp add_d add_ui \
	agm asin asinh atan atan2 atanh bernoulli cache cbrt clear clears cmp cmp2 cmp_d cmp_si cmp_ui cmpabs \
	cmpabs_ui comparisons const_catalan const_euler const_log2 const_pi constant cos cosh cot digamma div \
	div_2si div_2ui div_ui eint erf erfc exceptions exp exp2 exp3 exp_2 expm1 extract factorial fits_intmax \
	fits_slong fits_uintmax fits_ulong fma fmod_ui fms frac free_cache gamma get_d get_si get_sj get_ui \
	get_uj get_z get_z_2exp gmp_op hypot init2 inits2 int_ceil_log2 isinteger isnum isqrt lngamma log log10 \
	log1p log2 min_prec mpfr-gmp mpfr-mini-gmp mp_clz_tab mpn_exp mul mul_2si mul_2ui mul_d mul_ui mulders nbits_ulong \
	neg next odd_p pool pow pow_ui pow_z powerof2 rem1 rint round_near_x round_p round_prec scale2 set set_d \
	set_nan set_prec set_rnd set_si_2exp set_sj set_str_raw set_ui_2exp set_uj set_z set_z_2exp set_zero \
	setmax setmin sgn si_op sin sin_cos sinh sinu sqr sqrt sqrt_ui stack_interface strtofr sub sub1 sub1sp \
	sub_ui swap tan tanh ubf uceil_exp2 uceil_log2 ufloor_log2 ui_div ui_pow ui_pow_ui ui_sub zeta)
$(TO)/mpfr4/%: FLAGS = -include $(INCLUDE)/mpfr-facts.h -DHAVE_STDARG -DHAVE_STDINT_H -DHAVE_INTTYPES_H \
	-DHAVE_LITTLE_ENDIAN -DHAVE_DOUBLE_IEEE_LITTLE_ENDIAN -DHAVE_SUBNORM_DBL -DHAVE_SIGNEDZ \
	-include stdint.h -DMPFR_HAVE_INTMAX_MAX -DMPFR_USE_THREAD_SAFE -DMPFR_USE_C11_THREAD_SAFE

md_FILES = libmd/src/md5 libmd/src/md5hl
$(TO)/libmd/%: FLAGS = -DHAVE_UNISTD_H

zlib_FILES = $(call in,zlib,adler32 compress crc32 deflate inffast inflate inftrees trees zutil)
$(TO)/zlib/%: FLAGS = -Dfdopen=fdopen # or it takes macOS to have none

png_FILES = $(filter-out %/pngtest,$(call matching,libpng1.6/png*))
$(TO)/libpng1.6/%: FLAGS = -DPNG_ARM_NEON_OPT=0 -include math.h # or it looks for the fp.h of old Macs

pixman_FILES = $(filter-out $(addprefix %-,region mmx sse2 ssse3 vmx neon simd dspr2), \
	$(call matching,pixman/pixman/pixman*))
$(TO)/pixman/%: FLAGS = -DPACKAGE=pixman -DTLS=_Thread_local

# Its images alone.
cairo_FILES = $(addprefix cairo/src/,$(basename $(filter-out cairo-time.c %-observer.c,$(cairo_sources))) cairo-observer)
-include $(FROM)/cairo/src/Makefile.sources
$(TO)/cairo/%: FLAGS = -DCAIRO_HAS_PTHREAD -DHAVE_STDINT_H -DHAVE_UINT64_T -DHAVE_CXX11_ATOMIC_PRIMITIVES \
	-DSIZEOF_VOID_P=__SIZEOF_POINTER__ -DSIZEOF_INT=4 -DSIZEOF_LONG=__SIZEOF_LONG__ -DSIZEOF_LONG_LONG=8 \
	-DCAIRO_HAS_UTF8_TO_UTF16

# musl's mathematics, for Windows: MinGW's is slow, and wrong for sin(1e22).
libm_FILES = musl/src/complex/cexp musl/src/complex/__cexp $(call in,musl/src/math,__cos __cosl __expo2 \
	__math_divzero __math_invalid __math_oflow __math_uflow __math_xflow __rem_pio2 __rem_pio2_large __rem_pio2l __sin __sinl \
	__tan acos acosh asin asinh atan atan2 atanh cbrt ceil cosh cosl erf exp exp2 exp_data expm1 floor fma \
	fmax fmin fmod frexp hypot j0 j1 jn ldexp lgamma_r log log10 log1p log2 log2_data log_data modf \
	nextafter pow pow_data remainder remquo round scalbln scalbn sinh sinl tan tanh tgamma trunc)
$(TO)/musl/%: FLAGS = -O2 -fno-builtin -frounding-math -I$(INCLUDE)/musl -idirafter $(FROM)/musl/src/internal \
	-Dhidden= '-Dweak_alias(old,new)=extern __typeof(old) new __attribute__((alias(\#old)))' \
	-D__BYTE_ORDER=1234 -D__LITTLE_ENDIAN=1234 -D__BIG_ENDIAN=4321 -Da_clz_64=__builtin_clzll

OBJECTS = $(foreach part,$(PARTS),$($(part)_FILES:%=$(TO)/%.o))
COMPILE = $(CC) -w $(CFLAGS) -ffp-contract=off -fno-math-errno -ffunction-sections -fdata-sections -I$(INCLUDE) $(FLAGS)

$(TO)/libraries.a: $(OBJECTS)
	rm -f $@
	$(AR) qcs $@ $^

$(TO)/%.o: $(FROM)/%.c | $(INCLUDE)
	@mkdir -p $(@D)
	$(COMPILE) -c -o $@ $<

# cblas's many small files compile much faster as one. Several define the same helper.
$(TO)/cblas.o: | $(INCLUDE)
	for name in $(filter-out test% hypot,$(notdir $(call matching,gsl/cblas/*))); do \
		printf '#undef xhypot\n#define xhypot hypot_%s\n#include "cblas/%s.c"\n' $$name $$name; done >$(TO)/cblas.c
	$(COMPILE) -c -o $@ $(TO)/cblas.c

$(INCLUDE):
	rm -rf $@.new
	mkdir -p $@.new/gsl $@.new/musl
	cp $(FROM)/gsl/gsl_*.h $(FROM)/gsl/*/gsl_*.h $@.new/gsl
	cp $(addprefix $(FROM)/,$(call in,lua5.4/src,lua.h luaconf.h lualib.h lauxlib.h) gmp/mini-gmp/mini-gmp.h \
		mpfr4/src/generic/mparam.h libmd/include/md5.h zlib/zlib.h zlib/zconf.h libpng1.6/png.h libpng1.6/pngconf.h \
		pixman/pixman/pixman.h pixman/pixman/pixman-version.h cairo/cairo-version.h \
		cairo/src/cairo.h cairo/src/cairo-deprecated.h) $@.new
	cp $(FROM)/libpng1.6/scripts/pnglibconf.h.prebuilt $@.new/pnglibconf.h
	$(call lines,'#define YAML_DECLARE_STATIC') | cat - $(FROM)/libyaml/include/yaml.h >$@.new/yaml.h
	$(call lines,'#define MPFR_USE_MINI_GMP 1' '#define GMP_NUMB_BITS (8 * __SIZEOF_LONG__)') >$@.new/mpfr-facts.h
	echo 'typedef long gmp_randstate_t[1];' | cat $@.new/mpfr-facts.h - $(FROM)/mpfr4/src/mpfr.h >$@.new/mpfr.h
	$(call lines,'#define DEB_HOST_MULTIARCH ""') >$@.new/lua5.4-deb-multiarch.h
	printf '#define CAIRO_%s 1\n' FEATURES_H HAS_IMAGE_SURFACE WIN32_STATIC_BUILD >$@.new/cairo-features.h
	touch $@.new/config.h $(patsubst %,$@.new/musl/%.h,atomic endian features fp_arch)
	mv $@.new $@
