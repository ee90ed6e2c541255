# Builds with PGXS, in the source tree or, with `make -f path/to/Makefile`, outside it.
# PG_CONFIG chooses the server; COPT adds flags to every compile and link, as in COPT=-Werror.

PG_CONFIG ?= pg_config
root := $(patsubst %/,%,$(dir $(firstword $(MAKEFILE_LIST))))
EXTVERSION := $(shell sed -n "s/^default_version = '\(.*\)'/\1/p" $(root)/editdist.control)
objects_in = $(patsubst $(root)/%.cpp,build/%.o,$(sort $(wildcard $(1:%=$(root)/%/*.cpp))))

CORE_OBJS := $(call objects_in,src/core src/core/* src/core/*/*)
GLUE_OBJS := $(call objects_in,src/pg src/pg/*)
BENCH_OBJS := $(call objects_in,bench/kernels) build/test/support/host.o
UNIT_OBJS := $(call objects_in,test/unit test/support)
FUZZ_OBJS := $(call objects_in,test/fuzz)
FUZZERS := $(patsubst build/test/fuzz/%_fuzz.o,build/fuzz/%,$(filter %_fuzz.o,$(FUZZ_OBJS)))

MODULE_big = editdist
EXTENSION = editdist
OBJS = $(CORE_OBJS) $(GLUE_OBJS)
# The server installs the newest version by running the first script and then each upgrade.
DATA_built = editdist--0.1.0.sql editdist--0.1.0--0.2.0.sql
REGRESS = $(sort $(basename $(notdir $(wildcard $(root)/sql/*.sql))))
REGRESS_OPTS = --encoding=UTF8 --no-locale --load-extension=editdist
EXTRA_CLEAN = build editdist-$(EXTVERSION).tar.gz

PG_CXXFLAGS = -std=c++20 -Wextra -fvisibility=hidden -fvisibility-inlines-hidden $(COPT)
CORE_LIBS = -lutf8proc
SHLIB_LINK = $(CORE_LIBS)
# The server's headers are system headers, so that warnings are about this project's code.
SERVER_CPPFLAGS = $(patsubst -I/%,-isystem /%,$(CPPFLAGS))
# Clang warns all the same where a macro of theirs increments a volatile, which C++20 deprecates.
SERVER_CPPFLAGS += -Wno-deprecated-volatile
WFA2_CPPFLAGS = -isystem /usr/include/wfa2lib

# JIT inlining gains nothing on these functions, and cannot cope with C++ exceptions.
override with_llvm = no
# PGXS would link with the C compiler, which leaves out the C++ runtime.
override COMPILER = $(CXX) $(CXXFLAGS)

# Only some builds of PGXS look for the sources beside the Makefile by themselves.
ifneq ($(root),.)
VPATH = $(root)
endif

PGXS := $(shell $(PG_CONFIG) --pgxs)
include $(PGXS)

# The server's flags suit the compiler that built it; CXX may name another.
override CXXFLAGS := $(filter-out -Wimplicit-fallthrough=% -Wshadow=%,$(CXXFLAGS))

editdist--0.1.0.sql: $(sort $(wildcard $(root)/sql/install/0.1.0/*.sql))
	cat $^ > $@

editdist--0.1.0--0.2.0.sql: $(sort $(wildcard $(root)/sql/install/0.2.0/*.sql))
	cat $^ > $@

# Only src/pg is given the server's headers: postgres.h anywhere else fails the build.
$(GLUE_OBJS): INCLUDES = $(SERVER_CPPFLAGS)
$(UNIT_OBJS) $(FUZZ_OBJS): INCLUDES = -I$(root)/test
$(BENCH_OBJS): INCLUDES = -I$(root)/test $(WFA2_CPPFLAGS)

build/%.o: $(root)/%.cpp
	@mkdir -p $(@D)
	$(CXX) $(CXXFLAGS) -I$(root)/src $(INCLUDES) -MMD -MP -c -o $@ $<

core: $(CORE_OBJS)

# UNIT_OMIT holds patterns of objects to compile but not to link, where a library is missing.
GTEST_LIBS = -lgtest_main -lgtest
build/unit/run: $(CORE_OBJS) $(UNIT_OBJS)
	@mkdir -p $(@D)
	$(CXX) $(CXXFLAGS) -o $@ $(filter-out $(UNIT_OMIT),$^) $(CORE_LIBS) $(GTEST_LIBS) -pthread

unit: build/unit/run

# Needs Clang, and -fsanitize=fuzzer-no-link in COPT: see docs/testing.md.
$(FUZZERS): build/fuzz/%: build/test/fuzz/%_fuzz.o build/test/fuzz/entry.o \
		build/test/support/host.o $(CORE_OBJS)
	@mkdir -p $(@D)
	$(CXX) $(CXXFLAGS) -fsanitize=fuzzer -o $@ $^ $(CORE_LIBS)

fuzz: $(FUZZERS)

# Only these programs link with other edit distance libraries.
build/bench/run: $(CORE_OBJS) $(BENCH_OBJS)
	$(CXX) $(CXXFLAGS) -o $@ $^ $(CORE_LIBS) -lbenchmark -ledlib -lwfa2cpp -lwfa2 -pthread

build/bench/edlib: build/bench/search/edlib.o
	$(CXX) $(CXXFLAGS) -o $@ $^ -ledlib

# Listed here, not asked of git, so that an unpacked tarball can make a tarball too.
DIST_FILES = LICENSE META.json Makefile README.md editdist.control setup.cfg \
	.clang-format .clang-tidy .gitattributes .gitignore .shellcheckrc \
	bench docs expected scripts sql src test \
	$(addprefix debian/,changelog control control.in copyright pgversions rules source)

dist:
	tar -czf editdist-$(EXTVERSION).tar.gz -C $(root) --transform='s,^,editdist-$(EXTVERSION)/,S' \
		--sort=name --owner=0 --group=0 --numeric-owner --mode=u+w,go-w,a+rX \
		--exclude=__pycache__ --exclude='.*_cache' $(DIST_FILES)

print-tidy-flags:
	@echo -std=c++20 -I$(root)/src -I$(root)/test $(SERVER_CPPFLAGS) $(WFA2_CPPFLAGS)

.PHONY: core unit fuzz dist print-tidy-flags

-include $(patsubst %.o,%.d,$(sort $(OBJS) $(UNIT_OBJS) $(FUZZ_OBJS) $(BENCH_OBJS)))
