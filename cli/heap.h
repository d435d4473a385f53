// The first touch of a page costs a fault, which in a virtual machine can take 10 microseconds. These calls
// make fewer of them. They change the whole process, so they belong to the program and not to the library.
#pragma once

namespace hitless::cli {

// Lets one destination reuse what the last one freed. Call it before any other thread starts.
void keep_freed_memory();

// Puts the start of the calling thread's heap on huge pages, where the system grants them.
void start_heap_on_huge_pages();

}  // namespace hitless::cli
