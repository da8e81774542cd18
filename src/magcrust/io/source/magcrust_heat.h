/* The C and C++ interface of magcrust_heat.f90, which reads the heating that
 * "magcrust decay --format source" writes. Under the MIT licence.
 *
 *     gfortran -O2 -c magcrust_heat.f90
 *     g++ your_code.cpp magcrust_heat.o -lgfortran      (for C: gcc, and add -lm)
 *
 *   times         s, as measured far away
 *   masses        g: the baryons that lie above a place, times the atomic mass unit
 *   temperatures  K, the zone's own (not redshifted). A table at one temperature
 *                 doesn't depend on them: pass 0 if you have none
 *   energies      erg, local; net heat can be negative
 *
 * Once the table is loaded, any thread may call the other three. On any fault
 * the module names the cause on standard error and exits with status 1.
 */
#ifndef MAGCRUST_HEAT_H
#define MAGCRUST_HEAT_H

#ifdef __cplusplus
extern "C" {
#endif

/* Read a table, in place of any that was read before. */
void magcrust_heat_load(const char *path);

/* The energy released from t1 to t2 in the matter that has m1 to m2 above it. */
double magcrust_heat_energy(double t1, double t2, double m1, double m2, double temperature);

/* The energy of the whole run in the matter that has less than m above it. */
double magcrust_heat_above(double m, double temperature);

/* The energy of the whole run. */
double magcrust_heat_total(double temperature);

#ifdef __cplusplus
}
#endif

#endif
