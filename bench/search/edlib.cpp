// Counts with edlib the lines that contain a pattern within k edits: edlib PATTERN K < FILE
//
// Prints the count and the seconds that the searches took, without the reading.
#include <edlib.h>

#include <chrono>
#include <cstdlib>
#include <iostream>
#include <string>
#include <string_view>
#include <vector>

int main(int argc, char** argv) {
  if (argc != 3) {
    std::cerr << "usage: edlib PATTERN K < FILE\n";
    return 2;
  }
  const std::string_view pattern = argv[1];
  const int k = static_cast<int>(std::strtol(argv[2], nullptr, 10));
  const EdlibAlignConfig config =
      edlibNewAlignConfig(k, EDLIB_MODE_HW, EDLIB_TASK_DISTANCE, nullptr, 0);
  std::vector<std::string> lines;
  for (std::string line; std::getline(std::cin, line);) lines.push_back(line);

  const auto started = std::chrono::steady_clock::now();
  int count = 0;
  for (const std::string& line : lines) {
    const EdlibAlignResult result = edlibAlign(pattern.data(), static_cast<int>(pattern.size()),
                                               line.data(), static_cast<int>(line.size()), config);
    count += result.editDistance >= 0;
    edlibFreeAlignResult(result);
  }
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - started;
  std::cout << count << ' ' << elapsed.count() << '\n';
}
