function mpc = recipes
% The grid of docs/recipes.md. It is invented.
%
%   unit 1, 20 $/MWh                  unit 2, 50 $/MWh
%          (1)------ branch 1, 90 MW ------(2)
%            \                             /
%      branch 2, 200 MW           branch 3, 200 MW
%              \                         /
%               `---------(3)-----------'
%           load, and units 3 and 4, which have no range until a snapshot gives them one

mpc.version = '2';
mpc.baseMVA = 100;

%  bus  type   Pd  Qd  Gs  Bs  area  Vm  Va  baseKV  zone  Vmax  Vmin
mpc.bus = [
     1     3    0   0   0   0     1   1   0     230     1   1.1   0.9;
     2     2    0   0   0   0     1   1   0     230     1   1.1   0.9;
     3     1  150   0   0   0     1   1   0     230     1   1.1   0.9;
];

%  bus  Pg  Qg  Qmax  Qmin  Vg  mBase  status  Pmax  Pmin
mpc.gen = [
     1   0   0     0     0   1    100       1   200     0;
     2   0   0     0     0   1    100       1   200     0;
     3   0   0     0     0   1    100       1     0     0;
     3   0   0     0     0   1    100       1     0     0;
];

% from  to  r    x  b  rateA  rateB  rateC  ratio  angle  status  angmin  angmax
mpc.branch = [
     1   2  0  0.1  0     90     90     90      0      0       1    -360     360;
     1   3  0  0.1  0    200    200    200      0      0       1    -360     360;
     2   3  0  0.1  0    200    200    200      0      0       1    -360     360;
];

% model  startup  shutdown  n  $/MWh  $/h
mpc.gencost = [
      2        0         0  2     20    0;
      2        0         0  2     50    0;
      2        0         0  2      0    0;
      2        0         0  2      0    0;
];
