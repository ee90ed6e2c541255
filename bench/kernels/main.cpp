// Times the Levenshtein distance without a server: run [--benchmark_...] FILE...
//
// A file holds one pair to a line, separated by a tab. Each file and method (methods.h) make a
// benchmark FILE/METHOD, whose iteration is one pass over the pairs. It reports an error unless
// the method agrees with editdist on every pair.
#include <benchmark/benchmark.h>

#include <filesystem>
#include <fstream>
#include <iostream>
#include <memory>
#include <numeric>

#include "methods.h"

namespace editdist::bench {
namespace {

struct Workload {
  std::vector<std::pair<std::string, std::string>> pairs;
  std::vector<Length> distances;
};

// Returns nothing if the file is missing, empty or malformed.
std::shared_ptr<Workload> read_workload(const std::filesystem::path& path, const Method& judge) {
  auto workload = std::make_shared<Workload>();
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) {
    const std::size_t tab = line.find('\t');
    if (tab == std::string::npos || tab == 0 || tab + 1 == line.size()) return nullptr;
    const auto& [a, b] = workload->pairs.emplace_back(line.substr(0, tab), line.substr(tab + 1));
    workload->distances.push_back(judge.distance(a, b));
  }
  return workload->pairs.empty() ? nullptr : workload;
}

void measure(benchmark::State& state, const Workload& workload, const Method& method) {
  std::vector<Length> distances(workload.pairs.size());
  while (state.KeepRunning()) {
    auto out = distances.begin();
    for (const auto& [a, b] : workload.pairs) *out++ = method.distance(a, b);
  }
  if (distances != workload.distances) state.SkipWithError("disagrees with editdist");
  state.counters["distance"] =
      std::accumulate(distances.begin(), distances.end(), 0.0) / distances.size();
}

int run(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  const std::vector<Method> methods = all_methods();
  for (const std::filesystem::path path : std::span(argv, argc).subspan(1)) {
    const std::shared_ptr<Workload> workload = read_workload(path, methods.front());
    if (!workload) {
      std::cerr << path << " is not a file of tab-separated pairs\n";
      return 1;
    }
    for (const Method& method : methods) {
      const std::string name = path.stem().string() + "/" + method.name;
      benchmark::RegisterBenchmark(name.c_str(), [workload, &method](benchmark::State& state) {
        measure(state, *workload, method);
      });
    }
  }
  return benchmark::RunSpecifiedBenchmarks() > 0 ? 0 : 1;
}

}  // namespace
}  // namespace editdist::bench

int main(int argc, char** argv) { return editdist::bench::run(argc, argv); }
