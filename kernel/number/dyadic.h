// number::Dyadic is an integer times a power of two. It holds every double, and their sums, differences and
// products, exactly. The kernel uses no more of it than BoostDyadic offers.
#pragma once

#include "kernel/number/dyadic_fwd.h"

#ifdef NETBODY_WITHOUT_GMP
#include "kernel/number/boost_dyadic.h"
#else
#include <CGAL/Mpzf.h>
#endif
