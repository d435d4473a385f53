#pragma once

// Marks what the shared library offers. All else in it is hidden.
#define HITLESS_API __attribute__((visibility("default")))
