// Where the extension enters the planner.
#pragma once

namespace editdist {

// Also defines the settings.
void install_planner_hooks();

}  // namespace editdist
