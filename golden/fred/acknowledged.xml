<msgQ count="{{atleast 1}}" id="{{present}}"/>
