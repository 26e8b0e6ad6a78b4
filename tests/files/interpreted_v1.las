~Version ---------------------------------------------------
VERS.   2.0 : CWLS log ASCII Standard -VERSION 2.0
WRAP.    NO : One line per depth step
DLM . SPACE : Column Data Section Delimiter
~Well ------------------------------------------------------
STRT.M 2000.0 : START DEPTH
STOP.M 2001.8 : STOP DEPTH
STEP.M    0.2 : STEP
NULL. -999.25 : NULL VALUE
COMP.         : COMPANY
WELL.     A-1 : WELL
FLD .         : FIELD
LOC .         : LOCATION
PROV.         : PROVINCE
CNTY.         : COUNTY
STAT.         : STATE
CTRY.         : COUNTRY
SRVC.         : SERVICE COMPANY
DATE.         : DATE
UWI .     A-1 : UNIQUE WELL ID
API .         : API NUMBER
~Curve Information -----------------------------------------
DEPT        .M      : Depth
GR          .API    : 
RHOB        .g/cm3  : 
NPHI        .v/v    : 
RT          .ohm.m  : 
VSH_INT     .v/v    : Shale volume, interpreted
VSH_INT_P10 .v/v    : Shale volume, low case (P10)
VSH_INT_P90 .v/v    : Shale volume, high case (P90)
PHI_INT     .v/v    : Porosity, interpreted
PHI_INT_P10 .v/v    : Porosity, low case (P10)
PHI_INT_P90 .v/v    : Porosity, high case (P90)
SW_INT      .v/v    : Water saturation, interpreted
SW_INT_P10  .v/v    : Water saturation, low case (P10)
SW_INT_P90  .v/v    : Water saturation, high case (P90)
PERM_INT    .mD     : Permeability, interpreted
PERM_INT_P10.mD     : Permeability, low case (P10)
PERM_INT_P90.mD     : Permeability, high case (P90)
LITH_INT    .       : Rock
GAS_INT     .       : 1 where neutron and density cross over as in gas
QC_INT      .       : Whether the logs measure the rock
~Params ----------------------------------------------------
SIMULATED               .                        YES : Made by welly_ml, not measured
LITH_INT_1              .         sandstone or shale : LITH_INT code 1
LITH_INT_2              .                  carbonate : LITH_INT code 2
LITH_INT_3              .                       coal : LITH_INT code 3
LITH_INT_4              .                  evaporite : LITH_INT code 4
QC_INT_0                .                      sound : QC_INT code 0
QC_INT_1                .                   bad hole : QC_INT code 1
QC_INT_2                .                     casing : QC_INT code 2
QC_INT_3                . logs contradict each other : QC_INT code 3
INT_FORMAT              .                          1 : Version of welly_ml's record of parameters
INT_ZONES               .                          2 : Zones. INT_X holds wherever zone n has no INTn_X
INT_LITHOLOGY           .                  sandstone : the logs show sandstone or shale
INT_SHALE_METHOD        .                     linear : linear in GR, which never understates shale
INT_POROSITY_METHOD     .            neutron_density : both logs are here
INT_GAS_METHOD          .                       none : the logs show no gas
INT_SATURATION_METHOD   .                     archie : it needs least that the logs cannot give
INT_PERMEABILITY_METHOD .                      timur : usual for sandstone; only a rough guide without core
INT_GR_CLEAN            .API                     9.2 : a little under P1 of GR in the well's logged rock, 13 API
INT_GR_CLEAN_SD         .                        5.2 : Standard deviation
INT_GR_SHALE            .API                   114.0 : the logs show no shale to pick it on, so 105 API above the clean line
INT_GR_SHALE_SD         .                       14.7 : Standard deviation
INT_SEPARATION_CLEAN    .v/v                   -0.06 : that of wet sandstone
INT_SEPARATION_CLEAN_SD .                      0.015 : Standard deviation
INT_SEPARATION_SHALE    .v/v                    0.22 : usual for shale
INT_SEPARATION_SHALE_SD .                       0.04 : Standard deviation
INT_MATRIX_DENSITY      .g/cm3                  2.65 : that of quartz
INT_MATRIX_DENSITY_SD   .                      0.015 : Standard deviation
INT_FLUID_DENSITY       .g/cm3                   1.0 : the usual value
INT_FLUID_DENSITY_SD    .                       0.05 : Standard deviation
INT_NEUTRON_SHIFT       .v/v                    0.04 : NPHI is taken to be on the limestone scale, as is usual
INT_NEUTRON_WEIGHT      .                        0.2 : usual for sandstone
INT_POROSITY_SHIFT      .v/v                     0.0 : the usual value
INT_POROSITY_SHIFT_SD   .                       0.01 : Standard deviation
INT_SHALE_POROSITY      .v/v                   0.056 : only what shale adds through the neutron log, so porosity is total
INT_MATRIX_SLOWNESS     .us/ft                  55.5 : that of quartz
INT_MATRIX_SLOWNESS_SD  .                        2.0 : Standard deviation
INT_FLUID_SLOWNESS      .us/ft                 189.0 : the usual value
INT_SONIC_SHALE_EXCESS  .v/v                    0.15 : the usual value
INT_RW                  .ohm.m                  0.03 : entered in the table
INT_RW_SD               .                        0.1 : Standard deviation
INT_RW_TEMPERATURE      .degC                  blank : not needed while Rw is at the formation's temperature
INT_TEMPERATURE         .degC                  blank : not needed while Rw is at the formation's temperature
INT_A                   .                        1.0 : the usual value
INT_M                   .                        1.8 : entered in the table
INT_M_SD                .                       0.08 : Standard deviation
INT_N                   .                        2.0 : the usual value
INT_N_SD                .                        0.2 : Standard deviation
INT_SHALE_RESISTIVITY   .ohm.m                  3.06 : median of shale nearby
INT_WET_ABOVE_VSH       .v/v                     0.5 : Archie's equation fails in shale
INT_WET_BELOW_POROSITY  .v/v                    0.04 : Sw is mostly noise in tight rock
INT_BLANK_ABOVE_POROSITY.v/v                    0.42 : more than any sandstone has, so it is mud, ooze or a washout
INT_BUCKLES             .v/v                    0.03 : the usual value
INT_BUCKLES_SD          .                        0.3 : Standard deviation
INT_ROCK_FABRIC         .                        2.7 : the usual value
INT_ROCK_FABRIC_SD      .                        0.4 : Standard deviation
INT_PERM_FACTOR         .                        1.0 : the usual value
INT_PERM_FACTOR_SD      .                        1.2 : Standard deviation
INT_PERM_INTERCEPT      .                       -2.0 : the usual value
INT_PERM_POROSITY       .                       18.0 : the usual value
INT_PERM_SHALE          .                       -2.0 : the usual value
INT1_ZONE               .                      Upper : Name of zone 1
INT1_TOP                .m                    2000.0 : Top
INT1_BASE               .m                    2001.0 : Base
INT2_ZONE               .                      Lower : Name of zone 2
INT2_TOP                .m                    2001.0 : Top
INT2_BASE               .m                    2002.0 : Base
INT2_RW                 .ohm.m                  0.05 : entered in the table
~Other -----------------------------------------------------
~ASCII -----------------------------------------------------
    2000.0 120.1885953 2.47501380 0.339357327 3.00468626 1.000000000 0.8983297348 1.000000000 0.104713257 0.090045907 0.121146411 1.00000000 1.00000000          1 0.000000000000000 0.000000000000000 0.0000204724929          1          0          0
    2000.2 119.8018427 2.48033061 0.346832317 3.06216712 1.000000000 0.8952213526 1.000000000 0.103630411 0.089189604 0.120183110 1.00000000 1.00000000          1 0.000000000000000 0.000000000000000 0.0000230708938          1          0          0
    2000.4 120.9606340 2.46139975 0.336674027 3.09173102 1.000000000 0.9045345783 1.000000000 0.110777349 0.095626444 0.126993641 1.00000000 1.00000000          1 0.000000000000000 0.000000000000000 0.0000184405453          1          0          0
    2000.6 120.1573502 2.47824967 0.341757550 2.94490064 1.000000000 0.8980785608 1.000000000 0.103624399 0.089004494 0.120046675 1.00000000 1.00000000          1 0.000000000000000 0.000000000000000 0.0000198998114          1          0          0
    2000.8 119.1964959 2.47003271 0.344517351 3.16854544 1.000000000 0.8903561234 1.000000000 0.108160337 0.093825497 0.125036731 1.00000000 1.00000000          1 0.000000000000000 0.000000000000000 0.0000368554065          1          0          0
    2001.0 15.5423926 2.28114186 0.180470061 0.79434827 0.060519013 0.0000000000 0.123316303 0.219545257 0.201572508 0.234639600 0.98199182 0.84439480          1 390.420438348102323 49.555599212646484 1961.0151367187500          1          0          0
    2001.2 16.9560001 2.28264593 0.176282504 0.81020644 0.074007634 0.0094614681 0.134708822 0.217223138 0.199255928 0.232218146 0.98168393 0.84344971          1 332.492405263562034 41.474891662597656 1655.2963867187500          1          0          0
    2001.4 16.4206214 2.28446960 0.175391373 0.84995756 0.068899060 0.0048224791 0.130327851 0.216446788 0.198454738 0.231454402 0.96154663 0.82731897          1 336.606135160329927 42.179847717285156 1682.3256835937500          1          0          0
    2001.6 13.9443971 2.29029304 0.177711371 0.82766341 0.045270965 0.0000000000 0.110558346 0.215410473 0.197343871 0.230503693 0.97862880 0.84035075          1 383.209117506775613 49.139343261718750 1805.5126953125000          1          0          0
    2001.8 13.1018678 2.29534011 0.181100976 0.87761386 0.037231563 0.0000000000 0.103580609 0.214091539 0.195973575 0.228900224 0.95563866 0.82179117          1 388.751453912286365 50.126270294189453 1712.6593017578125          1          0          0
