// Names the type of dyadic.h without the seconds that its library takes to compile.
#pragma once

#ifdef NETBODY_WITHOUT_GMP
namespace netbody::number {
class BoostDyadic;
using Dyadic = BoostDyadic;
}  // namespace netbody::number
#else
namespace CGAL {
struct Mpzf;
}
namespace netbody::number {
using Dyadic = CGAL::Mpzf;
}
#endif
