% A wait and a ride, in minutes.
float: longest = 12.5;
var 0.0..longest: wait;
var -1.5..2.0: delay;
var bool: rain;
var float: total = wait + delay;
constraint rain -> wait >= 2.5 /\ not (delay < -0.5);
weight: if rain then 2 * wait elseif delay > 0 then pow(delay, 2) else 0.25 endif;
query rain;
query total <= 10;
